import { simulate } from "hopflow";

export const SECONDS = 2;
const ROUNDS = 3;

/** Trials per second of user and system time, set-up included. */
export async function measureHopflow({ flowgraph, set }, seed, seconds = SECONDS) {
  const start = process.cpuUsage();
  const stop = { maxSeconds: seconds, minTrials: 1e15, maxTrials: 1e15 };
  const { points } = await simulate(flowgraph, { set, stop, seed, rare: false, threads: 1 });
  const [{ trials, metrics, workSeconds }] = points;
  const { user, system } = process.cpuUsage(start);
  return {
    speed: (1e6 * trials) / (user + system),
    trialSeconds: workSeconds / trials,
    ber: metrics.ber?.value,
    fer: metrics.fer?.value,
  };
}

/** Contenders take turns, so that a noisy machine treats all alike. Each is judged by its median round. */
export async function race(contenders) {
  const rounds = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [name, measure] of Object.entries(contenders)) rounds[name].push(await measure(round));
  }
  const median = (results) => results.toSorted((a, b) => a?.speed - b?.speed)[ROUNDS >> 1];
  return Object.entries(rounds).map(([name, results]) => ({ name, ...median(results) }));
}
