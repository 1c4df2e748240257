# How well a test of this design would bound B10 at the conditions of use.
name: accelerated-test
model: weibull
regress: time ~ arrhenius(temp) + log(volts)
covariates: { temp: [85, 105, 125], volts: [25, 35, 50] }
truth: { shape: 1.9, scale: 0.0027, "time:arrhenius(temp)": 0.66, "time:log(volts)": -2 }
censoring: { scheme: type1, time: 3000 }
targets: [b10]
at: { temp: 60, volts: 16 }
sampleSizes: [36, 108]
replicas: 1000
intervals: [log-wald, profile, percentile]
bootstrap: { outer: 199 }
