# Writes mgcv.csv: known.csv fitted on the columns that docs/method.md defines.
# `reml` has mgcv's own choice of the variances, and `settled` has them at the fixed point of our update, from mgcv's edf.
library(mgcv)
book <- read.csv("known.csv")
columns <- function(x, knots, special = c()) {
  present <- !is.na(x) & !(x %in% special)
  clamped <- pmin(pmax(x[present], min(knots)), max(knots))
  u <- sapply(knots, function(k) mean(clamped < k) + mean(clamped == k) / 2)
  centred <- function(values) replace(numeric(length(x)), present, values - mean(values))
  along <- function(heights) centred(approx(knots, heights, clamped)$y)
  trend <- along(qnorm(u))
  counts <- table(x[present])
  heaps <- as.numeric(names(counts)[counts >= max(10, length(x) / 100)])
  list(trend = cbind(trend / sqrt(mean(trend[present]^2))),
       bends = sapply(seq_len(length(knots) - 1), function(j) along((seq_along(knots) > j) * sqrt(u[j + 1] - u[j]))),
       heaps = do.call(cbind, lapply(heaps, function(value) centred(x[present] == value))),
       flags = do.call(cbind, Filter(function(flag) sum(flag) >= 10, c(list(is.na(x) + 0), lapply(special, function(code) (x %in% code) + 0)))))
}
rate <- ifelse(is.na(book$rate), mean(book$rate, na.rm = TRUE), book$rate)
rate <- rate - mean(rate)
groups <- Filter(Negate(is.null), c(
  unlist(list(income = columns(book$income, c(15000, 30000, 45000, 70000, 120000)),
              months = columns(book$months, c(0, 6, 12, 24, 48, 72), c(-7, -9))), recursive = FALSE),
  list(rate.flags = cbind(rate / sqrt(mean(rate^2))))))
fit <- function(sp) gam(reformulate(names(groups), "y"), binomial, c(groups, list(y = book$label)),
                        paraPen = Map(function(x, own) list(diag(ncol(x)), sp = own), groups, sp), method = "REML")
for (testing in c(TRUE, FALSE)) {
  learned <- !grepl("flags", names(groups))
  start <- ifelse(learned, ifelse(grepl("bends", names(groups)), 0.25, 0.09), 1)
  group <- rep(seq_along(groups), sapply(groups, ncol))
  variances <- start
  for (round in 1:30) {
    settled <- fit(1 / variances)
    variances <- ifelse(learned, (tapply(coef(settled)[-1]^2, group, sum) + start) / (tapply(settled$edf[-1], group, sum) + 1), 1)
  }
  evidence <- sapply(seq_along(groups), function(g) {
    own <- 1 + which(group == g)
    b <- coef(settled)[own]
    S <- settled$Vp[own, own, drop = FALSE]
    (sum(b * solve(S, b)) + determinant(S)$modulus - length(own) * log(variances[g])) / 2
  })
  if (testing) groups <- groups[!grepl("heaps", names(groups)) | evidence > 3]
}
write.csv(round(data.frame(reml = fitted(fit(ifelse(learned, -1, 1))), settled = fitted(settled)), 5), "mgcv.csv", row.names = FALSE, quote = FALSE)
