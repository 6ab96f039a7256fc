"""Writes accounting.json from Google's dp-accounting."""

import json
from pathlib import Path

from dp_accounting import gaussian_mechanism
from dp_accounting.pld import privacy_loss_distribution as pld

BUDGETS = [(0.1, 1e-6), (0.3, 1e-9), (1, 1e-6), (3, 1e-6), (8, 1e-5), (50, 1e-6)]
sigmas = [gaussian_mechanism.get_sigma_gaussian(*budget) for budget in BUDGETS]

# One fit at epsilon 1, as eleven discrete Gaussian sums on a grid of 500.
shares = [0.05] + [0.095] * 10
fit = pld.identity()
for share in shares:
    noise = 500 * sigmas[2] / share**0.5
    fit = fit.compose(pld.from_discrete_gaussian_mechanism(noise, sensitivity=500))

answers = {
    "budgets": [
        {"epsilon": epsilon, "delta": delta, "mu": 1 / sigma}
        for (epsilon, delta), sigma in zip(BUDGETS, sigmas, strict=True)
    ],
    "one_fit": fit.get_epsilon_for_delta(1e-6),
    "four_fits": fit.self_compose(4).get_epsilon_for_delta(1e-6),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(answers, indent=2) + "\n")
