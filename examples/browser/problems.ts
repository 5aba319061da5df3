/** How each problem is put into words. The page needs no more of them than this; the worker has the library. */
export const PROBLEMS = {
  maxcut: { title: 'Maximum cut', value: 'Cut', side: 'upper', marked: 'cut edges' },
  bisect: { title: 'Minimum bisection', value: 'Cut', side: 'lower', marked: 'cut edges' },
  'stable-set': { title: 'Stable set', value: 'Set', side: 'upper', marked: undefined },
  clique: { title: 'Clique', value: 'Clique', side: 'upper', marked: 'edges of the clique' },
  color: { title: 'Colouring', value: 'Colours', side: 'lower', marked: undefined },
  theta: { title: 'Lovász number', value: 'At least', side: 'upper', marked: undefined },
} as const;

export type ProblemName = keyof typeof PROBLEMS;

export const SAMPLES = {
  torus: 'Spin glass 20 × 20',
  petersen: 'Petersen graph',
  paley: 'Paley graph 61',
  random: 'Random graph 250',
  large: 'Spin glass 300 × 300',
} as const;

export type SampleName = keyof typeof SAMPLES;
