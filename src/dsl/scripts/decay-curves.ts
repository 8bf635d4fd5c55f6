type Curve = (distance: number, scale: number, decay: number) => number

/** Each is 1 at the origin and `decay` at `scale`. */
export const DECAY_CURVES: Readonly<Record<'gauss' | 'exp' | 'linear', Curve>> = {
  gauss: (distance, scale, decay) => decay ** ((distance / scale) ** 2),
  exp: (distance, scale, decay) => decay ** (distance / scale),
  linear: (distance, scale, decay) => Math.max(0, 1 - (distance / scale) * (1 - decay)),
}
