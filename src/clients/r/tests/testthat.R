library(testthat)
library(orleanslifetime)

test_check("orleanslifetime")
