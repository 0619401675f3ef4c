// The lowest point of a quadratic that is fitted by least squares.
import jStat from "jstat";
import { type Vector, dot } from "../../dsp/math/lists.js";
import { withOwnPow } from "../../dsp/math/pow.js";

/** Of a symmetric matrix. Gives nothing unless it is clearly positive definite. */
function inverseOf(matrix: readonly Vector[]): number[][] | undefined {
  const factor = withOwnPow(() => jStat.cholesky(matrix));
  const isDefinite = matrix.every((row, i) => factor[i][i] > 1e-5 * Math.sqrt(row[i]));
  return isDefinite ? withOwnPow(() => jStat.inv(matrix)) : undefined;
}

/** Gives a function from the heights at these points to the vertex. That gives nothing if the fit has no minimum. */
export function vertexFinder(points: readonly Vector[]): (heights: Vector) => number[] | undefined {
  const axes = points[0].map((_, i) => i);
  const pairs = axes.flatMap((i) => axes.slice(i).map((j) => [i, j]));
  const columns = [
    points.map(() => 1),
    ...axes.map((i) => points.map((x) => x[i])),
    ...pairs.map(([i, j]) => points.map((x) => x[i] * x[j])),
  ];
  const normal = inverseOf(columns.map((a) => columns.map((b) => dot(a, b))));
  return (heights) => {
    if (!normal) return undefined;
    const projections = columns.map((column) => dot(column, heights));
    const [, ...terms] = normal.map((row) => dot(row, projections));
    const hessian = axes.map(() => axes.map(() => 0));
    pairs.forEach(([i, j], k) => {
      hessian[i][j] += terms[axes.length + k];
      hessian[j][i] += terms[axes.length + k];
    });
    return inverseOf(hessian)?.map((row) => -dot(row, terms));
  };
}
