// `min` and `max` are slow on doubles, as they must propagate NaN.
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** NaN gives `low`. */
export function clamp(value: f64, low: f64, high: f64): f64 {
  return lesser(greater(low, value), high);
}

/** How far `value` lies outside a range. */
export function excess(value: f64, low: f64, high: f64): f64 {
  return greater(greater(low - value, value - high), 0);
}

/** Within 0.005, which is enough for drawing thresholds. */
export function roughLog(value: f64): f64 {
  const bits = reinterpret<i64>(value);
  const rest = reinterpret<f64>((bits & 0xfffffffffffff) | 0x3ff0000000000000) - 1;
  return 0.693147 * (<f64>(<i32>(bits >> 52) - 1023) + rest * (1.3466 - 0.3466 * rest));
}

/** What every search has: a stream of random numbers, and a count of its work. */
@unmanaged
export class Search {
  /** A unit is about a nanosecond. */
  work: f64;
  moves: f64;
  randomState: u64;

  restart(seed: f64): void {
    this.work = 0;
    this.moves = 0;
    this.randomState = <u64>seed * 0x9e3779b97f4a7c15;
  }

  @inline random(): u32 {
    const state = this.randomState * 6364136223846793005 + 1442695040888963407;
    this.randomState = state;
    return <u32>(state >> 32);
  }

  @inline below(bound: i32): i32 {
    return <i32>((<u64>this.random() * <u64>bound) >> 32);
  }

  /** Between 0 and 1, and never either. */
  @inline fraction(): f64 {
    return (<f64>(<i32>(this.random() >> 1)) + 0.5) / 2147483648;
  }
}
