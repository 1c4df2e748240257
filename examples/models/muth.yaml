name: muth
parameters: { alpha: [0, 1], scale: positive }
hazard: (exp(alpha * x / scale) - alpha) / scale
source: Muth (1977)
