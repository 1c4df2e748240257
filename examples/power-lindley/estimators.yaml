name: power-lindley-estimators
define: ../models/power-lindley.yaml
model: power-lindley
truth: { alpha: 2, beta: 0.5 }
sampleSizes: [20, 50, 100]
replicas: 2000
estimators: [mle, mps, ls, wls, cvm, ad, rad]
