/** Fixed, so that a run repeats. `SEED=7 RUNS=20 npm test` tries others, twenty times as many. */
export const seeded = (runs: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: runs * Number(process.env.RUNS ?? 1),
  endOnFailure: true,
})
