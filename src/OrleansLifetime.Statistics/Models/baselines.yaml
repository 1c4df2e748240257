# The built-in baselines, in the form that users write. docs/catalogue.md is tested against this file.
name: exponential
parameters: { rate: positive }
survival: exp(-rate * x)
quantile: -log(1 - u) / rate
source: classical
---
name: weibull
parameters: { shape: positive, scale: positive }
survival: exp(-(x / scale)^shape)
quantile: scale * (-log(1 - u))^(1 / shape)
submodels: { exponential: { shape: 1 }, rayleigh: { shape: 2 } }
source: classical
---
name: gamma
parameters: { shape: positive, scale: positive }
cdf: gammainc(shape, x / scale)
submodels: { exponential: { shape: 1 } }
source: classical
---
name: lognormal
parameters: { meanlog: real, sdlog: positive }
cdf: Phi((log(x) - meanlog) / sdlog)
quantile: exp(meanlog + sdlog * qnorm(u))
source: classical
---
name: normal
parameters: { mean: real, sd: positive }
support: real
cdf: Phi((x - mean) / sd)
quantile: mean + sd * qnorm(u)
source: classical
---
name: gumbel
parameters: { location: real, scale: positive }
support: real
cdf: exp(-exp(-(x - location) / scale))
quantile: location - scale * log(-log(u))
source: classical
---
name: loglogistic
parameters: { shape: positive, scale: positive }
survival: 1 / (1 + (x / scale)^shape)
quantile: scale * (u / (1 - u))^(1 / shape)
source: classical
---
name: rayleigh
parameters: { scale: positive }
survival: exp(-x^2 / (2 * scale^2))
quantile: scale * sqrt(-2 * log(1 - u))
source: classical
---
name: gompertz
parameters: { shape: positive, rate: positive }
survival: exp(-rate / shape * (exp(shape * x) - 1))
quantile: log(1 - shape / rate * log(1 - u)) / shape
submodels: { exponential: { shape: 0 } }
source: classical
---
name: nh
parameters: { alpha: positive, lambda: positive }
survival: exp(1 - (1 + lambda * x)^alpha)
quantile: ((1 - log(1 - u))^(1 / alpha) - 1) / lambda
submodels: { exponential: { alpha: 1 } }
source: Nadarajah and Haghighi (2011)
---
name: chen
parameters: { lambda: positive, beta: positive }
survival: exp(lambda * (1 - exp(x^beta)))
quantile: log(1 - log(1 - u) / lambda)^(1 / beta)
source: Chen (2000)
---
name: modified-weibull
parameters: { alpha: positive, gamma: positive, lambda: positive }
survival: exp(-alpha * x^gamma * exp(lambda * x))
submodels: { weibull: { lambda: 0 } }
source: Lai, Xie and Murthy (2003)
---
name: weibull-extension
parameters: { alpha: positive, beta: positive, lambda: positive }
survival: exp(lambda * alpha * (1 - exp((x / alpha)^beta)))
quantile: alpha * log(1 - log(1 - u) / (lambda * alpha))^(1 / beta)
submodels: { chen: { alpha: 1 }, gompertz: { beta: 1 } }
source: Xie, Tang and Goh (2002)
---
name: nmw
parameters: { alpha: positive, beta: positive, gamma: positive, lambda: positive }
survival: exp(-exp(alpha * x^gamma) + exp(-beta * x^lambda))
source: Doostmoradi, Zadkarami and Roshani Sheykhabad
