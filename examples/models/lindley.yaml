# A baseline: Lindley's law, from its survival function.
name: lindley
parameters: { theta: positive }
survival: (1 + theta * x / (1 + theta)) * exp(-theta * x)
source: Lindley (1958)
---
# A generator: G is the cdf of whichever model goes inside.
name: transmuted
parameters: { lambda: [-1, 1] }
cdf: (1 + lambda) * G - lambda * G^2
submodels: { G: { lambda: 0 } }
source: Shaw and Buckley (2009)
