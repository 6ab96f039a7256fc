# Prints the seconds that glmnet's path takes, its passes, and its objective at each l1.
suppressMessages(library(glmnet))
args <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(args[2])
width <- as.integer(args[3])
input <- file(args[1], "rb")
numbers <- function(count) readBin(input, "double", count, endian = "big")
x <- matrix(numbers(rows * width), rows, byrow = TRUE)
y <- numbers(rows)
grid <- numbers(100)
close(input)

invisible(glmnet(x[1:200, 1:10], y[1:200], family = "binomial"))
seconds <- system.time(fit <- glmnet(x, y, family = "binomial", lambda = grid))[["elapsed"]]

deviation <- sqrt(colMeans(x^2) - colMeans(x)^2)
loss <- colMeans(log1p(exp((1 - 2 * y) * predict(fit, x))))
objective <- loss + grid * colSums(abs(as.matrix(fit$beta)) * deviation)
cat(sprintf("%.15g", c(seconds, fit$npasses, objective)), sep = "\n")
