"""What the cohort methods share: their tables, checked data, results, refits and projections.

A method takes `declaration.TABLES`, turns its inputs into arrays with `loading.load`, estimates a
`population.Population`, and hands that to `results.cohort_result`. `refits.refit_with` gives its
`Method.refit`, and `projection.project` is its `Method.project`.
"""
