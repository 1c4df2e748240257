name: govindarajulu
parameters: { beta: positive, sigma: positive }
support: [0, sigma]
quantile: sigma * ((beta + 1) * u^beta - beta * u^(beta + 1))
source: Govindarajulu (1977)
