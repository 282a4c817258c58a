# Daminov et al. 2022, CIGRE Paris session, hal-03767635: Tables 1 and 2, and sections 2 and 3.
# Revenue is a share of that at rate 1 with the static limit and the P50 bid. Up to rate 1.2 the
# dynamic limit curtails nothing, so its revenue there is that of rate 1 times the rate.
- {quantity: Revenue at rate 1 with the static limit and the P50 bid, result: static.p50.1.revenue_percent, unit: "%", published: 100, tolerance: 1, basis: arithmetic, rests_on: public series}
- {quantity: Revenue at rate 1.1 with the static limit and the P50 bid, result: static.p50.1.1.revenue_percent, unit: "%", published: 109, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.2 with the static limit and the P50 bid, result: static.p50.1.2.revenue_percent, unit: "%", published: 116, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.3 with the static limit and the P50 bid, result: static.p50.1.3.revenue_percent, unit: "%", published: 121, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.5 with the static limit and the P50 bid, result: static.p50.1.5.revenue_percent, unit: "%", published: 129, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.7 with the static limit and the P50 bid, result: static.p50.1.7.revenue_percent, unit: "%", published: 136, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.9 with the static limit and the P50 bid, result: static.p50.1.9.revenue_percent, unit: "%", published: 141, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 2 with the static limit and the P50 bid, result: static.p50.2.revenue_percent, unit: "%", published: 143, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1 with the static limit and the optimal bid, result: static.optimal.1.revenue_percent, unit: "%", published: 121, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.1 with the static limit and the optimal bid, result: static.optimal.1.1.revenue_percent, unit: "%", published: 132, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.2 with the static limit and the optimal bid, result: static.optimal.1.2.revenue_percent, unit: "%", published: 141, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.3 with the static limit and the optimal bid, result: static.optimal.1.3.revenue_percent, unit: "%", published: 148, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.5 with the static limit and the optimal bid, result: static.optimal.1.5.revenue_percent, unit: "%", published: 161, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.7 with the static limit and the optimal bid, result: static.optimal.1.7.revenue_percent, unit: "%", published: 172, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.9 with the static limit and the optimal bid, result: static.optimal.1.9.revenue_percent, unit: "%", published: 182, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 2 with the static limit and the optimal bid, result: static.optimal.2.revenue_percent, unit: "%", published: 187, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1 with the dynamic limit and the P50 bid, result: dynamic.p50.1.revenue_percent, unit: "%", published: 100, tolerance: 1, basis: arithmetic, rests_on: public series}
- {quantity: Revenue at rate 1.1 with the dynamic limit and the P50 bid, result: dynamic.p50.1.1.revenue_percent, unit: "%", published: 110, tolerance: 1, basis: arithmetic, rests_on: public series}
- {quantity: Revenue at rate 1.2 with the dynamic limit and the P50 bid, result: dynamic.p50.1.2.revenue_percent, unit: "%", published: 120, tolerance: 1, basis: arithmetic, rests_on: public series}
- {quantity: Revenue at rate 1.3 with the dynamic limit and the P50 bid, result: dynamic.p50.1.3.revenue_percent, unit: "%", published: 130, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.5 with the dynamic limit and the P50 bid, result: dynamic.p50.1.5.revenue_percent, unit: "%", published: 143, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.7 with the dynamic limit and the P50 bid, result: dynamic.p50.1.7.revenue_percent, unit: "%", published: 152, tolerance: 1, basis: computed, rests_on: public series}
- quantity: Revenue at rate 1.9 with the dynamic limit and the P50 bid
  result: dynamic.p50.1.9.revenue_percent
  unit: "%"
  published: 156
  tolerance: 1
  basis: computed
  rests_on: public series
  cause: >-
    Probably a misprint. The printed row gains 4 points from 1.7 to 1.9 and then 5 from 1.9 to 2,
    though each further turbine is curtailed more. The cells on both sides are reproduced, and so is
    the optimal bid at 1.9, which delivers the same power. The authors have not confirmed it.
- {quantity: Revenue at rate 2 with the dynamic limit and the P50 bid, result: dynamic.p50.2.revenue_percent, unit: "%", published: 161, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.revenue_percent, unit: "%", published: 121, tolerance: 1, basis: repeat, rests_on: public series}
- {quantity: Revenue at rate 1.1 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.1.revenue_percent, unit: "%", published: 133, tolerance: 1, basis: repeat, rests_on: public series}
- {quantity: Revenue at rate 1.2 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.2.revenue_percent, unit: "%", published: 145, tolerance: 1, basis: repeat, rests_on: public series}
- {quantity: Revenue at rate 1.3 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.3.revenue_percent, unit: "%", published: 157, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.5 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.5.revenue_percent, unit: "%", published: 175, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.7 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.7.revenue_percent, unit: "%", published: 188, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 1.9 with the dynamic limit and the optimal bid, result: dynamic.optimal.1.9.revenue_percent, unit: "%", published: 199, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Revenue at rate 2 with the dynamic limit and the optimal bid, result: dynamic.optimal.2.revenue_percent, unit: "%", published: 204, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Curtailment at rate 2 with the dynamic limit, result: dynamic.2.curtailed_percent, unit: "% of the energy at rate 1", published: 35, tolerance: 1, basis: computed, rests_on: public series}
- {quantity: Curtailment at rate 1.3 with the dynamic limit, result: dynamic.1.3.curtailed_percent, unit: "% of the energy at rate 1", published: 0, tolerance: 0, basis: computed, rests_on: public series, cause: "The paper reports none. What is found here is too little to show in its table of revenue, which has whole percents."}
- quantity: Static rating from the cable's layers
  result: seabed.computed_rating_a
  unit: A
  published: 871
  tolerance: 0.5
  basis: computed
  rests_on: parameters
  cause: &confidential >-
    It does not follow from the authors' open parameters, on which their own open model gives the
    value found here. They say that their follow-up's model was tuned on confidential data. The
    paper's study takes the printed value as an input.
- {quantity: Ladder's TA from the layers, result: seabed.ta_k_m_w, unit: K m/W, published: 0.1595, tolerance: 0.00005, basis: computed, rests_on: parameters}
- {quantity: Ladder's TB from the layers, result: seabed.tb_k_m_w, unit: K m/W, published: 0.0756, tolerance: 0.00005, basis: computed, rests_on: parameters, cause: *confidential}
- {quantity: Ladder's QA from the layers, result: seabed.qa_j_m_k, unit: J/(m K), published: 18008, tolerance: 1, basis: computed, rests_on: parameters, cause: *confidential}
- {quantity: Ladder's QB from the layers, result: seabed.qb_j_m_k, unit: J/(m K), published: 36333, tolerance: 1, basis: computed, rests_on: parameters, cause: *confidential}
