# Sharma et al. 2025, the PNNL MoCoDo report, section 1.6.
# No fixed size can beat an optimum over all sizes, so that row holds by construction.
- quantity: Battery at bus 4, at least cost
  result: least_cost.battery_4_mwh
  unit: MWh
  published: 26.5
  tolerance: 0.05
  basis: computed
  rests_on: parameters
  note: &order The paper does not say which size stands at which bus.
  cause: &unprinted The batteries' costs and power limits and the ramps are not printed, so they are assumed here.
- {quantity: "Battery at bus 6, at least cost", result: least_cost.battery_6_mwh, unit: MWh, published: 93.2, tolerance: 0.05, basis: computed, rests_on: parameters, note: *order, cause: *unprinted}
- {quantity: Fixed sizes that cost less than the co-design, result: fixed_sizes_cheaper, unit: count, published: 0, tolerance: 0, basis: arithmetic, rests_on: parameters}
- {quantity: More load calls for larger batteries, result: size_grows_with_load, unit: 1 for yes, published: 1, tolerance: 0, basis: computed, rests_on: parameters, cause: *unprinted}
- {quantity: The design of least losses uses its batteries most, result: least_losses_cycles_most, unit: 1 for yes, published: 1, tolerance: 0, basis: computed, rests_on: parameters, cause: *unprinted}
