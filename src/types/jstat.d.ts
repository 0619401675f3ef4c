declare module "jstat" {
  const jStat: {
    gammapinv(probability: number, shape: number): number;
    studentt: { inv(probability: number, degreesOfFreedom: number): number };
  };
  export default jStat;
}
