# Sharma et al. 2025, PNNL-38288, chapter 2. Shares of the rating are from its sections 2.4.2 and
# 2.4.3. The revenues, each the sum of four, and the battery in MW are from the authors' own table
# of results, in pnnl/pyMOODS.
# A battery of 5 % is the upper bound, and one of 3 % the least that the droop duty allows. A cable
# of 110 % carries the farm's whole rating with its margin. designs/ has all 45 designs.
- quantity: Revenue of COTWDPGE in CCD22-3
  result: CCD22-3.COTWDPGE.promised_kusd_per_day
  unit: k$/day
  published: 2550.9
  tolerance: 1.3
  basis: computed
  rests_on: public series
  cause: >-
    The authors' tree has a capacity factor of 0.623 where the data have 0.555, and a mean price
    above the data's; ours keeps both. On their tree, the same model gives their revenue.
- {quantity: Revenue of COTWDPGE in CCD18-3, result: CCD18-3.COTWDPGE.promised_kusd_per_day, unit: k$/day, published: 1108.1, tolerance: 0.6, basis: computed, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD18-8, result: CCD18-8.COTWDPGE.battery_mw, unit: MW, published: 52.53, tolerance: 0.1, basis: computed, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD18-3, result: CCD18-3.COTWDPGE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of WCASCADE in CCD18-3, result: CCD18-3.WCASCADE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of JohnDay in CCD18-3, result: CCD18-3.JohnDay.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Tesla in CCD18-3, result: CCD18-3.Tesla.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Mossland in CCD18-3, result: CCD18-3.Mossland.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD18-5, result: CCD18-5.COTWDPGE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of WCASCADE in CCD18-5, result: CCD18-5.WCASCADE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of JohnDay in CCD18-5, result: CCD18-5.JohnDay.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Tesla in CCD18-5, result: CCD18-5.Tesla.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Mossland in CCD18-5, result: CCD18-5.Mossland.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD22-3, result: CCD22-3.COTWDPGE.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of WCASCADE in CCD22-3, result: CCD22-3.WCASCADE.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of JohnDay in CCD22-3, result: CCD22-3.JohnDay.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Tesla in CCD22-3, result: CCD22-3.Tesla.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Mossland in CCD22-3, result: CCD22-3.Mossland.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD22-5, result: CCD22-5.COTWDPGE.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of WCASCADE in CCD22-5, result: CCD22-5.WCASCADE.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of JohnDay in CCD22-5, result: CCD22-5.JohnDay.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Tesla in CCD22-5, result: CCD22-5.Tesla.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Mossland in CCD22-5, result: CCD22-5.Mossland.battery_percent, unit: "% of rating", published: 5, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of COTWDPGE in CCD22-8, result: CCD22-8.COTWDPGE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of WCASCADE in CCD22-8, result: CCD22-8.WCASCADE.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of JohnDay in CCD22-8, result: CCD22-8.JohnDay.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Tesla in CCD22-8, result: CCD22-8.Tesla.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Battery of Mossland in CCD22-8, result: CCD22-8.Mossland.battery_percent, unit: "% of rating", published: 3, tolerance: 0.05, basis: at bound, rests_on: public series}
- {quantity: Cable of COTWDPGE in CCD22-3, result: CCD22-3.COTWDPGE.cable_percent, unit: "% of rating", published: 110, tolerance: 0.5, basis: at bound, rests_on: public series}
- {quantity: Cable of WCASCADE in CCD22-3, result: CCD22-3.WCASCADE.cable_percent, unit: "% of rating", published: 110, tolerance: 0.5, basis: at bound, rests_on: public series}
- {quantity: Cable of JohnDay in CCD22-3, result: CCD22-3.JohnDay.cable_percent, unit: "% of rating", published: 110, tolerance: 0.5, basis: at bound, rests_on: public series}
- {quantity: Cable of Tesla in CCD22-3, result: CCD22-3.Tesla.cable_percent, unit: "% of rating", published: 110, tolerance: 0.5, basis: at bound, rests_on: public series}
- {quantity: Cable of Mossland in CCD22-3, result: CCD22-3.Mossland.cable_percent, unit: "% of rating", published: 110, tolerance: 0.5, basis: at bound, rests_on: public series}
