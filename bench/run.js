// `npm run bench [-- NAME...]`: speed per CPU-second beside the peers, then the systems, `scaling` and `queue`.
// `codes`, `coverage` and `search` run only by name.
import { cpus } from "node:os";
import { markdownTable } from "markdown-table";
import { earlyStopRows, fixedPointRows } from "./codes.js";
import { coverageRows } from "./coverage.js";
import { SECONDS, measureHopflow, race } from "./measure.js";
import { peersOf } from "./peers.js";
import { queueRows } from "./queue.js";
import { scalingRows } from "./scaling.js";
import { searchRows } from "./search.js";
import { AFF3CT_YARDSTICK, DECODERS, LINKS, SYSTEMS } from "./workloads.js";

const wanted = process.argv.slice(2);
const isWanted = ({ name }) => wanted.length === 0 || wanted.includes(name);
const print = (rows) => rows.length > 1 && console.log(`\n${markdownTable(rows)}`);

console.log(`${cpus()[0].model}, Node ${process.versions.node}`);

const linkRows = [["workload", "simulator", "Mbit per CPU-second", "BER", "hopflow is faster by"]];
for (const link of LINKS.filter(isWanted)) {
  const results = await race({ hopflow: (seed) => measureHopflow(link, seed), ...peersOf(link, SECONDS) });
  for (const { name, speed, ber } of results) {
    const ratio = name === "hopflow" ? "" : `${(results[0].speed / speed).toPrecision(3)}×`;
    const cells = speed
      ? [((speed * link.bits) / 1e6).toPrecision(3), ber.toExponential(3), ratio]
      : ["missing"];
    linkRows.push([link.name, name, ...cells]);
  }
}
print(linkRows);

const decoderRows = [
  ["workload", "Mbit per CPU-second", "FER", "NumPy's ofdm", "scaled to AFF3CT's machine", "÷ AFF3CT"],
];
const ofdm = LINKS.find(({ name }) => name === "ofdm");
for (const decoder of DECODERS.filter(isWanted)) {
  const [own, peer] = await race({
    hopflow: (seed) => measureHopflow(decoder, seed),
    NumPy: peersOf(ofdm, SECONDS / 2).NumPy,
  });
  const [rate, yardstick] = [own.speed * decoder.bits, peer.speed * ofdm.bits].map((bits) => bits / 1e6);
  const scaled = (rate * AFF3CT_YARDSTICK) / yardstick;
  const cells = [yardstick, scaled, scaled / decoder.aff3ct].map((value) =>
    value ? value.toPrecision(3) : "missing",
  );
  decoderRows.push([decoder.name, rate.toPrecision(3), own.fer.toExponential(2), ...cells]);
}
print(decoderRows);

const systemRows = [["flowgraph", "trials per CPU-second"]];
for (const system of SYSTEMS.filter(isWanted)) {
  const [{ speed }] = await race({ hopflow: (seed) => measureHopflow(system, seed) });
  systemRows.push([system.flowgraph, Number(speed.toPrecision(3)).toLocaleString("en")]);
}
print(systemRows);

if (isWanted({ name: "scaling" })) print(await scalingRows());
if (isWanted({ name: "queue" })) print(await queueRows());
if (wanted.includes("codes")) [await fixedPointRows(), await earlyStopRows()].forEach(print);
if (wanted.includes("coverage")) print(await coverageRows());
if (wanted.includes("search")) print(await searchRows());
