// The same links in NumPy, IT++ and GNU Radio. On Debian:
//   apt-get install --no-install-recommends g++ libitpp-dev gnuradio python3-scipy
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BUILT_IN_MATRICES } from "../dist/src/dsp/fec/ldpc/built-in.js";
import { transpose } from "../dist/src/dsp/fec/ldpc/matrix.js";

const folder = mkdtempSync(join(tmpdir(), "hopflow-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const env = {
  ...process.env,
  // These keep glibc from returning freed arrays to the kernel, which slows NumPy several times over.
  MALLOC_MMAP_THRESHOLD_: 32 << 20,
  MALLOC_TRIM_THRESHOLD_: 256 << 20,
  // BLAS's idle threads would be charged as CPU time.
  OPENBLAS_NUM_THREADS: 1,
};

function writeAlist() {
  const { n, checks } = BUILT_IN_MATRICES["wimax-576-288"]();
  const sides = [transpose(checks, n), checks];
  const widths = sides.map((lists) => Math.max(...lists.map(({ length }) => length)));
  const padded = (list, width) => Array.from({ length: width }, (_, i) => (list[i] ?? -1) + 1);
  const degrees = sides.map((lists) => lists.map(({ length }) => length));
  const lines = [
    [n, checks.length],
    widths,
    ...degrees,
    ...sides.flatMap((lists, i) => lists.map((list) => padded(list, widths[i]))),
  ];
  writeFileSync(join(folder, "wimax.alist"), lines.map((line) => `${line.join(" ")}\n`).join(""));
  return join(folder, "wimax.alist");
}

function buildItpp() {
  const flags = ["-std=c++17", "-O3", "-march=native", "-fcx-limited-range", "-DNDEBUG"];
  spawnSync("g++", [...flags, "bench/peers/itpp_peer.cpp", "-litpp", "-o", join(folder, "itpp_peer")]);
  return join(folder, "itpp_peer");
}

const alist = writeAlist();
let itpp;

const COMMANDS = {
  NumPy: (name) => ["python3", "bench/peers/numpy_peer.py", name],
  "NumPy with np.linalg": (name) => COMMANDS.NumPy(`${name}-linalg`),
  "IT++": (name) => [(itpp ??= buildItpp()), name],
  // Debian installs GNU Radio for its own Python only.
  "GNU Radio": (name) => ["/usr/bin/python3", "bench/peers/gnuradio_peer.py", name],
};

/** For each peer that has this link, a function that measures it once, or gives nothing if the peer is missing. */
export function peersOf({ name, bits, peers }, seconds) {
  const measure = (peer) => () => {
    const [program, ...args] = COMMANDS[peer](name);
    const { status, stdout } = spawnSync(program, [...args, seconds, alist], { env, encoding: "utf8" });
    if (status !== 0) return undefined;
    const { mbitPerCpuSecond, ber } = JSON.parse(stdout.trim().split("\n").at(-1));
    return { speed: (1e6 * mbitPerCpuSecond) / bits, ber };
  };
  return Object.fromEntries(peers.map((peer) => [peer, measure(peer)]));
}
