// jstat ships no types. These are the parts that we call.
declare module 'jstat' {
  const jStat: {
    ibeta(x: number, a: number, b: number): number;
    lowRegGamma(shape: number, x: number): number;
    gammapinv(probability: number, shape: number): number;
    ibetainv(probability: number, a: number, b: number): number;
    studentt: { cdf(x: number, degrees: number): number; inv(probability: number, degrees: number): number };
    normal: {
      cdf(x: number, mean: number, sd: number): number;
      inv(probability: number, mean: number, sd: number): number;
    };
  };
  export default jStat;
}
