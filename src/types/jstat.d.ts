declare module "jstat" {
  const jStat: {
    cholesky(matrix: readonly (readonly number[])[]): number[][];
    inv(matrix: readonly (readonly number[])[]): number[][];
    gammapinv(probability: number, shape: number): number;
    studentt: { inv(probability: number, degreesOfFreedom: number): number };
  };
  export default jStat;
}
