# The built-in generators. G and S are the inner model's cdf and survival; a quantile gives G from u.
name: exponentiated
parameters: { power: positive }
cdf: G^power
quantile: u^(1 / power)
submodels: { G: { power: 1 } }
source: Gupta, Gupta and Gupta (1998)
---
name: geometric
parameters: { p: [-.inf, 1] }
survival: (1 - p) * S / (1 - p * S)
quantile: (1 - p) * u / (1 - p * u)
submodels: { G: { p: 0 } }
source: Marinho, Bourguignon, Silva and Cordeiro (2019)
---
name: complementary-geometric
parameters: { p: [-.inf, 1] }
cdf: (1 - p) * G / (1 - p * G)
quantile: u / (1 - p + p * u)
submodels: { G: { p: 0 } }
source: Marinho, Bourguignon, Silva and Cordeiro (2019)
---
name: elg
parameters: { a: [0, 1], b: positive, c: positive }
cdf: (log(1 - a * G^b) / log(1 - a))^c
quantile: ((1 - (1 - a)^(u^(1 / c))) / a)^(1 / b)
submodels: { exponentiated: { a: 0, c: 1 } }
source: Marinho, Cordeiro, Peña Ramírez, Alizadeh and Bourguignon
---
name: pp-geometric
parameters: { p: [0, 1], alpha: positive }
cdf: (1 - p) * G^alpha / (1 - p * G^alpha)
quantile: (u / (1 - p + p * u))^(1 / alpha)
submodels: { exponentiated: { p: 0 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: ss-geometric
parameters: { p: [0, 1], alpha: positive }
survival: (1 - p) * S^alpha / (1 - p * S^alpha)
quantile: 1 - ((1 - u) / (1 - p + p * (1 - u)))^(1 / alpha)
submodels: { G: { p: 0, alpha: 1 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: ps-geometric
parameters: { p: [0, 1], alpha: positive }
cdf: (1 - p) * (1 - S^alpha) / (1 - p * (1 - S^alpha))
quantile: 1 - (1 - u / (1 - p + p * u))^(1 / alpha)
submodels: { G: { p: 0, alpha: 1 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: sp-geometric
parameters: { p: [0, 1], alpha: positive }
survival: (1 - p) * (1 - G^alpha) / (1 - p * (1 - G^alpha))
quantile: (1 - (1 - u) / (1 - p + p * (1 - u)))^(1 / alpha)
submodels: { exponentiated: { p: 0 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: pp-poisson
parameters: { lambda: positive, alpha: positive }
cdf: (exp(lambda * G^alpha) - 1) / (exp(lambda) - 1)
quantile: (log(1 + u * (exp(lambda) - 1)) / lambda)^(1 / alpha)
submodels: { exponentiated: { lambda: 0 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: ss-poisson
parameters: { lambda: positive, alpha: positive }
survival: (exp(lambda * S^alpha) - 1) / (exp(lambda) - 1)
quantile: 1 - (log(1 + (1 - u) * (exp(lambda) - 1)) / lambda)^(1 / alpha)
submodels: { G: { lambda: 0, alpha: 1 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: ps-poisson
parameters: { lambda: positive, alpha: positive }
cdf: (exp(lambda * (1 - S^alpha)) - 1) / (exp(lambda) - 1)
quantile: 1 - (1 - log(1 + u * (exp(lambda) - 1)) / lambda)^(1 / alpha)
submodels: { G: { lambda: 0, alpha: 1 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: sp-poisson
parameters: { lambda: positive, alpha: positive }
survival: (exp(lambda * (1 - G^alpha)) - 1) / (exp(lambda) - 1)
quantile: (1 - log(1 + (1 - u) * (exp(lambda) - 1)) / lambda)^(1 / alpha)
submodels: { exponentiated: { lambda: 0 } }
source: Hakamipour, Rezaei and Nadarajah
---
name: beta
parameters: { a: positive, b: positive }
cdf: betainc(a, b, G)
submodels: { exponentiated: { b: 1 } }
source: Eugene, Lee and Famoye (2002)
---
name: kumaraswamy
parameters: { a: positive, b: positive }
survival: (1 - G^a)^b
quantile: (1 - (1 - u)^(1 / b))^(1 / a)
submodels: { exponentiated: { b: 1 } }
source: Cordeiro and de Castro (2011)
---
name: kumaraswamy-poisson
parameters: { a: positive, b: positive, lambda: positive }
cdf: (1 - exp(-lambda * (1 - (1 - G^a)^b))) / (1 - exp(-lambda))
quantile: (1 - (1 + log(1 - u * (1 - exp(-lambda))) / lambda)^(1 / b))^(1 / a)
submodels: { kumaraswamy: { lambda: 0 } }
source: Ramos, Marinho, Cordeiro, da Silva and Hamedani (2015)
---
name: modified-beta
parameters: { a: positive, b: positive, c: positive }
cdf: betainc(a, b, c * G / (1 - (1 - c) * G))
submodels: { beta: { c: 1 }, geometric: { a: 1, b: 1 } }
source: Nadarajah, Teimouri and Shih (2014)
