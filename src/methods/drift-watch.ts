/** Drift is measured from the last point whose gap was this many times as large. */
const GAP_RATIO = 100;

/** Works out an iterate's `primalDrift`. */
export class DriftWatch {
  private readonly history: { readonly gap: number; readonly value: number }[] = [];

  /** Notes a point's gap and primal value, and returns how far that value has moved of late. */
  observe(gap: number, value: number): number {
    const earlier = this.history.findLast((point) => point.gap >= GAP_RATIO * gap);
    this.history.push({ gap, value });
    return earlier ? Math.abs(value - earlier.value) : Infinity;
  }
}
