// The paths of a list decoder, and how they fork at a node whose words are simple enough to be ranked directly.
import { Float32s, Int32s } from "../../runtime/arrays.inline";

@unmanaged
export class PolarList {
  /** The nodes of the pruned tree, parents first. */
  nodes: Int32s;
  /** For each level of the tree: a node's LLRs for each path, and the bits and ancestors that each child gave. */
  llrs: Float32s;
  bits: Int32s;
  ancestors: Int32s;
  /** A `Path` for each. */
  paths: Int32s;
  /** For each path that enters a node: its weakest position and that one's |LLR|, and the same for the next to flip. */
  weakest: Int32s;
  /** Pairs of a flipped position and the address of the flip before it. */
  flips: Int32s;
  /** The most paths, and those that there are. */
  size: i32;
  count: i32;
  nextFlip: i32;
}

@unmanaged
class Path {
  metric: f32;
  /** What it would cost with one more flip. */
  flipped: f32;
  /** Its number as it entered the node. */
  ancestor: i32;
  /** Its last flip in the node, or 0. */
  flip: usize;
  /** Whether its bits there have an odd sum. */
  isOdd: i32;
}

@unmanaged
class Weakest {
  position: i32;
  size: f32;
  nextPosition: i32;
  nextSize: f32;
}

export function pathAt(list: PolarList, path: i32): Path {
  return changetype<Path>(list.paths + offsetof<Path>() * path);
}

export function weakestAt(list: PolarList, ancestor: i32): Weakest {
  return changetype<Weakest>(list.weakest + offsetof<Weakest>() * ancestor);
}

/** Keeps the cheapest of the paths and of their `flipped` twins. Says whether any twin was kept. */
export function fork(list: PolarList): bool {
  const parents = list.count;
  for (let kept = 0; kept < parents; kept++) {
    let best = pathAt(list, 0);
    let worst = best;
    for (let i = 1; i < list.count; i++) {
      const path = pathAt(list, i);
      if (path.flipped < best.flipped) best = path;
      if (path.metric > worst.metric) worst = path;
    }
    const hasRoom = list.count < list.size;
    if (!(hasRoom || best.flipped < worst.metric)) return kept > 0;
    const twin = hasRoom ? pathAt(list, list.count++) : worst;
    const flip: usize = list.nextFlip;
    list.nextFlip += 8;
    store<i32>(flip, weakestAt(list, best.ancestor).nextPosition);
    store<usize>(flip, best.flip, 4);
    twin.metric = best.flipped;
    twin.ancestor = best.ancestor;
    twin.flip = flip;
    twin.isOdd = best.isOdd ^ 1;
    twin.flipped = best.flipped = Infinity;
  }
  return true;
}
