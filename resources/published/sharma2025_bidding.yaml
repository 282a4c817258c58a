# Sharma et al. 2025, PNNL-38288, section 5.3.1.
- quantity: Revenue gained by the price forecast over a fixed price
  result: published mesh.forecast.gain_percent
  unit: "%"
  published: 50.1
  tolerance: 0.05
  basis: computed
  rests_on: private series
  note: >-
    The report's gain came with 50 % more energy delivered, so it does not measure the forecast.
    Here both strategies have the same wind.
- quantity: Energy gained by the price forecast over a fixed price
  result: published mesh.forecast.energy_gain_percent
  unit: "%"
  published: 50
  tolerance: 0.5
  basis: computed
  rests_on: private series
  note: On the same wind, a price forecast can only move energy between landing points.
