# Useche-Arteaga et al. 2026, Wind Energy Science 11, 349-372: sections 4.3 and 5.2, and Table 4.
# The paper prints no converter values or DC resistance, so levels are allowed 2.5 %. A shift or a
# standard deviation is allowed its rounding and twice its sampling error.
# The means and the values at risk repeat autumn's revenue, its shift and its spread. The link to
# Belgium and the battery peak at their ratings.
- {quantity: Revenue in spring, result: spring.revenue_meur, unit: M€, published: 5.31, tolerance: 0.133, basis: computed, rests_on: public series}
- {quantity: Energy delivered in spring, result: spring.delivered_mwh, unit: MWh, published: 23018, tolerance: 575, basis: computed, rests_on: public series}
- {quantity: Revenue in summer, result: summer.revenue_meur, unit: M€, published: 6.27, tolerance: 0.157, basis: computed, rests_on: public series}
- {quantity: Energy delivered in summer, result: summer.delivered_mwh, unit: MWh, published: 15506, tolerance: 388, basis: computed, rests_on: public series}
- {quantity: Revenue in autumn, result: autumn.revenue_meur, unit: M€, published: 7.26, tolerance: 0.181, basis: computed, rests_on: public series}
- {quantity: Energy delivered in autumn, result: autumn.delivered_mwh, unit: MWh, published: 43971, tolerance: 1099, basis: computed, rests_on: public series}
- {quantity: Revenue in winter, result: winter.revenue_meur, unit: M€, published: 10.14, tolerance: 0.254, basis: computed, rests_on: public series}
- {quantity: Energy delivered in winter, result: winter.delivered_mwh, unit: MWh, published: 51246, tolerance: 1281, basis: computed, rests_on: public series}
- {quantity: Peak export to Belgium in autumn, result: autumn.peak_export_mw.BE, unit: MW, published: 3430, tolerance: 86, basis: at bound, rests_on: public series}
- quantity: Peak export to Denmark in autumn
  result: autumn.peak_export_mw.DK
  unit: MW
  published: 656
  tolerance: 16
  basis: computed
  rests_on: public series
  cause: >-
    The long link's share follows the DC resistance, which the paper does not print. At twice the
    0.0095 ohm/km used here, the peak is 653 MW and the day's revenue 0.4 % lower.
- {quantity: Peak charging in autumn, result: autumn.peak_charge_mw, unit: MW, published: 1155, tolerance: 29, basis: at bound, rests_on: public series}
- {quantity: Losses saved by reactive dispatch, result: reactive_saving_percent, unit: "%", published: 1, tolerance: 0.5, basis: computed, rests_on: public series}
- {quantity: Shift of the mean with wind errors, result: risk.wind.shift_percent, unit: "%", published: -2.2, tolerance: 0.2, basis: computed, rests_on: public series}
- {quantity: Mean with wind errors, result: risk.wind.mean_meur, unit: M€, published: 7.1, tolerance: 0.177, basis: repeat, rests_on: public series}
- {quantity: Standard deviation with wind errors, result: risk.wind.sd_meur, unit: M€, published: 0.01, tolerance: 0.005, basis: computed, rests_on: public series}
- {quantity: Value at risk with wind errors, result: risk.wind.var5_meur, unit: M€, published: 7.09, tolerance: 0.177, basis: repeat, rests_on: public series}
- {quantity: Conditional value at risk with wind errors, result: risk.wind.cvar5_meur, unit: M€, published: 7.08, tolerance: 0.177, basis: repeat, rests_on: public series}
- {quantity: Shift of the mean with price errors, result: risk.price.shift_percent, unit: "%", published: 3.58, tolerance: 0.2, basis: computed, rests_on: public series}
- {quantity: Mean with price errors, result: risk.price.mean_meur, unit: M€, published: 7.52, tolerance: 0.188, basis: repeat, rests_on: public series}
- {quantity: Standard deviation with price errors, result: risk.price.sd_meur, unit: M€, published: 0.14, tolerance: 0.012, basis: computed, rests_on: public series}
- {quantity: Value at risk with price errors, result: risk.price.var5_meur, unit: M€, published: 7.29, tolerance: 0.182, basis: repeat, rests_on: public series}
- {quantity: Conditional value at risk with price errors, result: risk.price.cvar5_meur, unit: M€, published: 7.23, tolerance: 0.181, basis: repeat, rests_on: public series}
- {quantity: Shift of the mean with combined errors, result: risk.combined.shift_percent, unit: "%", published: 1.38, tolerance: 0.2, basis: computed, rests_on: public series}
- {quantity: Mean with combined errors, result: risk.combined.mean_meur, unit: M€, published: 7.36, tolerance: 0.184, basis: repeat, rests_on: public series}
- quantity: Standard deviation with combined errors
  result: risk.combined.sd_meur
  unit: M€
  published: 0.13
  tolerance: 0.011
  basis: computed
  rests_on: public series
  cause: >-
    The paper's 1.81 % of its mean is 0.133 before rounding. Our mean is 1.5 % higher, and the 4 %
    that is left is 1.4 times the sampling error between two runs of 1,000 samples.
- {quantity: Value at risk with combined errors, result: risk.combined.var5_meur, unit: M€, published: 7.14, tolerance: 0.178, basis: repeat, rests_on: public series}
- {quantity: Conditional value at risk with combined errors, result: risk.combined.cvar5_meur, unit: M€, published: 7.09, tolerance: 0.177, basis: repeat, rests_on: public series}
- {quantity: Slope of the hydrogen line, result: hydrogen.linear.yield_kg_mwh, unit: kg/MWh, published: 16.31, tolerance: 0.41, basis: computed, rests_on: private series}
- {quantity: Mean error of the hydrogen line, result: hydrogen.linear.mean_error_percent, unit: "%", published: 1.2, tolerance: 0.1, basis: computed, rests_on: private series}
- {quantity: Mean error of a constant efficiency, result: hydrogen.constant.mean_error_percent, unit: "%", published: 3.98, tolerance: 0.1, basis: computed, rests_on: private series}
