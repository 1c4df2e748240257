# The design of Marinho, Cordeiro, Peña Ramírez, Alizadeh and Bourguignon, Table 1.
# The paper's Weibull has shape alpha = 1.5 and rate beta = 1.5, so its scale is 1/1.5.
# It states no search box. The upper bounds of 25 are those that its fitted estimates of 24.9999 suggest.
name: elg-weibull-coverage
model: elg(weibull)
truth: { a: 0.5, b: 1.5, c: 1.5, shape: 1.5, scale: 0.6666666666666666 }
bounds: { a: [0.001, 0.999], b: [0.01, 25], c: [0.01, 25], shape: [0.01, 25], scale: [0.04, 25] }
sampleSizes: [20, 60, 100, 500]
replicas: 20000
intervals: [percentile]
bootstrap: { outer: 500 }
level: 0.95
seed: 2018
