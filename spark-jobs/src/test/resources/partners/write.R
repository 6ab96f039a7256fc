# Writes R's files. Its fit is the one that write.py calls logit.
loans <- read.csv("../validation/loans.csv", stringsAsFactors = TRUE)
fit <- glm(y ~ a + w + grade, binomial, loans, control = list(epsilon = 1e-14))
write.csv(coef(summary(fit)), "glm-summary.csv")
write.csv2(coef(fit), "glm-semicolons.csv")
write.csv(coef(update(fit, . ~ . + a:w)), "glm-interaction.csv")
