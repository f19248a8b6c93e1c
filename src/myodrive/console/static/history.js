// The last seconds of each trace: for every column, the lowest and the highest sample.

const SPARE = 1.5; // The traces are drawn a little behind the newest column.

export const history = {
  low: [],
  high: [],
  total: 0,

  restart(signal) {
    const length = signal ? Math.ceil(SPARE * signal.columns_per_s * signal.window_s) : 0;
    const rings = () => (signal?.shown ?? []).map(() => new Float32Array(length).fill(NaN));
    Object.assign(this, { low: rings(), high: rings(), total: 0 });
  },

  append(traces) {
    for (const edge of ["low", "high"]) {
      this[edge].forEach((ring, channel) =>
        traces[edge][channel]?.forEach((value, n) => (ring[(this.total + n) % ring.length] = value ?? NaN)),
      );
    }
    this.total += traces.low[0]?.length ?? 0;
  },
};
