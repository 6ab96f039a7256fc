# Writes survival.csv: the Aalen-Johansen share of dated.csv that has defaulted by each month.
library(survival)
loans <- read.csv("dated.csv")
months <- function(from, to) {
  from <- as.POSIXlt(from)
  to <- as.POSIXlt(to)
  12 * (to$year - from$year) + to$mon - from$mon - (to$mday < from$mday)
}
day <- "2024-06-01"
loans <- loans[loans$opened <= day, ]
closed <- loans$closed != "" & loans$closed <= day
time <- months(loans$opened, ifelse(closed, loans$closed, day))
event <- factor(ifelse(closed, 2 - loans$label, 0), 0:2)
fit <- summary(survfit(Surv(time, event) ~ 1), times = 0:24)
write.csv(data.frame(defaulted = fit$pstate[, 2]), "survival.csv", row.names = FALSE, quote = FALSE)
