# Built-in parts whose names give way to a user's definition, and which compare fits only when they are named.
name: gev
parameters: { shape: real, location: real, scale: positive }
support: ["if(shape > 0, location - scale / shape, -inf)", "if(shape < 0, location - scale / shape, inf)"]
cdf: exp(-(1 + shape * (x - location) / scale)^(-1 / shape))
quantile: location + scale * ((-log(u))^(-shape) - 1) / shape
submodels: { gumbel: { shape: 0 } }
source: Jenkinson (1955)
---
name: gpd
parameters: { shape: real, scale: positive }
support: [0, "if(shape < 0, -scale / shape, inf)"]
survival: (1 + shape * x / scale)^(-1 / shape)
quantile: scale * ((1 - u)^(-shape) - 1) / shape
submodels: { exponential: { shape: 0 } }
source: Pickands (1975)
---
name: pareto
parameters: { shape: positive, minimum: positive }
support: [minimum, .inf]
survival: (minimum / x)^shape
quantile: minimum * (1 - u)^(-1 / shape)
source: classical
---
name: defective-gompertz
parameters: { shape: real, rate: positive }
defective: true
survival: exp(-rate / shape * (exp(shape * x) - 1))
quantile: log(1 - shape / rate * log(1 - u)) / shape
submodels: { exponential: { shape: 0 } }
source: Cantor and Shuster (1992)
---
# Near q = 0 the gamma's shape has no bound, and the saddlepoint form of Barndorff-Nielsen (1986) is exact to q^3.
name: generalized-gamma
parameters: { mu: real, sigma: positive, q: real }
cdf: >-
  if(abs(q) < 0.001,
  Phi((log(x) - mu) / sigma * (sqrt(exprel2(q * (log(x) - mu) / sigma)) - q^2 / 36) + q / 3),
  if(q < 0, gammaincc(1 / q^2, exp(q * (log(x) - mu) / sigma) / q^2), gammainc(1 / q^2, exp(q * (log(x) - mu) / sigma) / q^2)))
submodels: { lognormal: { q: 0 }, weibull: { q: 1 } }
source: Prentice (1974)
---
name: birnbaum-saunders
parameters: { shape: positive, scale: positive }
cdf: Phi((sqrt(x / scale) - sqrt(scale / x)) / shape)
quantile: scale * exp(2 * sign(qnorm(u)) * asinh(shape * abs(qnorm(u)) / 2))
source: Birnbaum and Saunders (1969)
---
name: inverse-gaussian
parameters: { mean: positive, shape: positive }
pdf: sqrt(shape / (2 * pi * x^3)) * exp(-shape * (x - mean)^2 / (2 * mean^2 * x))
source: Tweedie (1957)
---
name: shifted
parameters: { threshold: real }
transform: y + threshold
inverse: x - threshold
submodels: { G: { threshold: 0 } }
source: classical
---
name: inverse
parameters: {}
transform: 1 / y
inverse: 1 / x
source: classical
---
name: unit
parameters: {}
transform: exp(-y)
inverse: -log(x)
source: classical
---
name: cure
parameters: { cured: "[0, 1)" }
defective: true
survival: cured + (1 - cured) * S
quantile: u / (1 - cured)
submodels: { G: { cured: 0 } }
source: Berkson and Gage (1952)
---
name: mixture
parameters: { weight: [0, 1] }
cdf: weight * G1 + (1 - weight) * G2
source: classical
---
name: competing
parameters: {}
survival: S1 * S2
source: classical
