# Writes glm.csv: R's estimates and standard errors on loans.csv.
fit <- glm(y ~ a + grade, binomial, read.csv("loans.csv"), control = list(epsilon = 1e-14))
write.csv(setNames(data.frame(coef(summary(fit))[, 1:2]), c("estimate", "standard_error")), "glm.csv", row.names = FALSE, quote = FALSE)
