export type DecayCurve = 'gauss' | 'exp' | 'linear'

/** The constant with which a curve is 1 at the origin and `decay` at `scale`. */
export function decayRate(curve: DecayCurve, scale: number, decay: number): number {
  if (curve === 'linear') return scale / (1 - decay)
  return curve === 'exp' ? Math.log(decay) / scale : (0.5 * scale * scale) / Math.log(decay)
}

export function decayed(curve: DecayCurve, distance: number, rate: number): number {
  if (curve === 'linear') return Math.max(0, (rate - distance) / rate)
  return Math.exp(curve === 'exp' ? rate * distance : (0.5 * distance * distance) / rate)
}
