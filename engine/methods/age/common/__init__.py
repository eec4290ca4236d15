"""What the age methods share: their tables, checked data, results, refits and projections.

A method takes `data.spec.TABLES`, turns its inputs into arrays with `data.loading.load`, estimates
a `model.population.Population`, and hands that to `fit.result.cohort_result`.
`fit.refits.refit_with` gives its `Method.refit`, and `projection.project` is its `Method.project`.
"""
