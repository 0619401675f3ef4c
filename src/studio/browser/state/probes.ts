// The probes that the user has pinned, and the parameter that they follow.
import { create } from "zustand";
import type { View } from "../../../report/figure/probe.js";

export interface Pin {
  readonly name: string;
  readonly view: View;
}

interface ProbeState {
  readonly pins: readonly Pin[];
  /** It holds for the pinned probes alone, and is not written in the file. */
  readonly slider?: { readonly name: string; readonly value: number };
}

export const useProbes = create<ProbeState>(() => ({ pins: [] }));

export function unpin({ name, view }: Pin): void {
  useProbes.setState(({ pins }) => ({
    pins: pins.filter((each) => each.name !== name || each.view !== view),
  }));
}

export function pin(added: Pin): void {
  unpin(added);
  useProbes.setState(({ pins }) => ({ pins: [...pins, added] }));
}
