# The AC costs of pglib-opf v23.07's baseline, within 0.02 %, and that which the tests of
# PowerModelsACDC.jl expect, within 0.1 %.
# The angle limits of case30_sad leave the cost of case30 as it is.
- {study: pglib_case3, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 5812.6, tolerance: 1.16, basis: computed, rests_on: parameters}
- {study: pglib_case5, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 17552, tolerance: 3.51, basis: computed, rests_on: parameters}
- {study: pglib_case5_api, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 78950, tolerance: 15.8, basis: computed, rests_on: parameters}
- {study: pglib_case5_sad, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 26109, tolerance: 5.22, basis: computed, rests_on: parameters}
- {study: pglib_case14, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 2178.1, tolerance: 0.436, basis: computed, rests_on: parameters}
- {study: pglib_case14_api, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 5999.4, tolerance: 1.2, basis: computed, rests_on: parameters}
- {study: pglib_case14_sad, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 2776.8, tolerance: 0.555, basis: computed, rests_on: parameters}
- {study: pglib_case30, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 8208.5, tolerance: 1.64, basis: computed, rests_on: parameters}
- {study: pglib_case30_api, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 18037, tolerance: 3.61, basis: computed, rests_on: parameters}
- {study: pglib_case30_sad, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 8208.5, tolerance: 1.64, basis: repeat, rests_on: parameters}
- {study: pglib_case118, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 97214, tolerance: 19.4, basis: computed, rests_on: parameters}
- {study: pglib_case118_api, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 249610, tolerance: 49.9, basis: computed, rests_on: parameters}
- {study: pglib_case118_sad, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 105160, tolerance: 21, basis: computed, rests_on: parameters}
- {study: pglib_case300, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 565220, tolerance: 113, basis: computed, rests_on: parameters}
- {study: pglib_case500, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 454950, tolerance: 91, basis: computed, rests_on: parameters}
- {study: pglib_case1354, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 1258800, tolerance: 252, basis: computed, rests_on: parameters}
- {study: case5_acdc, quantity: Cost, result: least_cost.cost, unit: USD/h, published: 194.14, tolerance: 0.194, basis: computed, rests_on: parameters}
