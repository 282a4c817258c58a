# Public files behind config/papers.yaml, pinned by commit and SHA-256. An input names one with
# `source`. The fields are those of `sources` in docs/settings.md. The data owners' own terms
# apply in every case, whatever the licence of the repository that holds the copy.

ree_el_hierro:
  url: https://raw.githubusercontent.com/AyrtonB/EL_Hierro/41766bf2dd478160c31f5d1412f4c7c6ae92b187/data
  licence: None stated.
  credit: Red Eléctrica's 10-minute records for El Hierro, 2016 to 2018, from AyrtonB/EL_Hierro.
  read:
    timezone: Atlantic/Canary
    columns: {demand: {units: MW}, wind: {units: MW}}
    # On each autumn clock change, a night hour is stamped 10:00, ahead of the true rows for 10:00.
    duplicates: last
  files:
    Jan_Mar_16.csv: 507474212e52938083cb342455f247a9c11087d963b5627e36190d744e4f2a94
    Apr_Jun_16.csv: 734028db460a0c7faf840536b129407521380e6cce72e5a8f018d36df74085ac
    Jul_Sep_16.csv: 266fad1d898ae55b75e29b14fac8c2d4cba44800f7c9ca2d2b158ab085ad9d56
    Oct_Dec_16.csv: dbb137fd1bb167c8df5da5cf2be9cd03a22531791a591a9c266662b68e514bdd
    Jan_Mar_17.csv: b69b95557b7dd9333a1e5b66a6e32dd2703eff2f63d9d42603b58fd0c48b072a
    Apr_Jun_17.csv: 9184042316820aa351ea457359b469c331cfcd60a2240034c748009f27065d98
    Jul_Sep_17.csv: f9c111db16a6c6bcb2b6b14324b978dc4475203318d59d42824bb5a4a293ad22
    Oct_Dec_17.csv: 41db7f1da1846448404098db959019ff912a05d1eb82a9c28a60ebf31888a979
    Jan_Mar_18.csv: 2faadbf142a5361730b1a973202dec35079de3e47070f4b5ad6c989b008aff9c
    Apr_Jun_18.csv: be07d3cd07a93864a8cf9bded39ae6e7819f5176c67a7650b074a093723adc16
    Jul_Sep_18.csv: 35129ed2e18dbefda705afeba2e8f09a08932a1ef2c3cbbeee853723e4191370
    Oct_Dec_18.csv: 60978f02e2f30249be0f69bd197bec54ec7e608731d685fc3674dbd6a5602c8a

pvgis_tenerife:
  url: https://raw.githubusercontent.com/AlejandroSantanaPerez/comunidad-energetica-ull/3b1df89b2df2a1ad88e338028a95bc4c73a88ec0/data
  licence: CC0 1.0 for the repository.
  credit: PVGIS (SARAH3), European Union, for 28.482 N 16.306 W in 2023, from AlejandroSantanaPerez/comunidad-energetica-ull.
  files:
    Timeseries_28.482_-16.306_SA3_5kWp_crystSi_14_26deg_-1deg_2023_2023.csv: 9b886aa02c2a748b1ddcd979ea6ec7c2e3cd25fa15c7837261d2f4e7882c8cd1

waverys_sydney:
  url: https://raw.githubusercontent.com/IHCantabria/IHSetPreprocess/9d96c8e5fcc7df750d2ae01eaf3a950bb165b14d
  licence: MIT, by the repository's package metadata.
  credit: E.U. Copernicus Marine Service Information (WAVERYS) for 34.2 S 151.2 E, from IHCantabria/IHSetPreprocess.
  read:
    columns: {wave_height: VHM0, peak_period: VTPK, energy_period: VTM10}
    # The reanalysis has a step at the start of 1993: the flux before is about 40 % lower.
    start: 1993-01-01
  files:
    cmems_mod_glo_wav_my_0.2deg_PT3H-i_multi-vars_151.20E_34.20S_1980-01-01-2023-04-30.nc: 6c1a0a884dec70fda73bace3c8d2b84ebdc4e47fb6df0d3ba12ec1269df743a6

windpowerlib_power_curves:
  url: https://raw.githubusercontent.com/wind-python/windpowerlib/191d8ca894d6d830997630fa3599f048d6e8c7b4/windpowerlib/oedb
  licence: MIT.
  credit: Power curves of the Open Energy Database, from wind-python/windpowerlib.
  read:
    holds: power_curve
  files:
    power_curves.csv: 7d91ddde701ce6d0ac4cacb31fac04b38f0664921b75ca44c174ca26cd394add

atlite_nearshore_400kw:
  url: https://raw.githubusercontent.com/PyPSA/atlite/270951b4f5eebfa91a1a22a7d82cba143eabc054/atlite/resources/waveenergyconverter
  licence: CC BY 4.0.
  credit: The contributors to atlite, after Raghavan et al. (2024) and Lavidas et al. (2025).
  read:
    holds: power_matrix
  files:
    Nearshore_400kW.yaml: 38dd51115da5e074111059b2bc8576411040dd8204bc298f6912970bcc1346ca

atlite_farshore_750kw:
  url: https://raw.githubusercontent.com/PyPSA/atlite/270951b4f5eebfa91a1a22a7d82cba143eabc054/atlite/resources/waveenergyconverter
  licence: CC BY 4.0.
  credit: The contributors to atlite, after Raghavan et al. (2024) and Lavidas et al. (2025).
  read:
    holds: power_matrix
  files:
    Farshore_750kW.yaml: 75ab1e46e4bb6b9d1dae206521d690aade6b3b5bb81a3c363a0cc382410f760f

nrel_wind_wcascade_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: NREL's modelled offshore wind at 140 m, from pnnl/cst.
  read:
    columns: {wind_speed: wind speed at 140m}
  files:
    WCASCADE_WA_42.33_-124.68_2022.csv: 9c6162a8e52aa8ac85ec8e0ff307f1eeac530d9211821cac3b263ca64844a23d

nrel_wind_johnday_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: NREL's modelled offshore wind at 140 m, from pnnl/cst.
  read:
    columns: {wind_speed: wind speed at 140m}
  files:
    JOHNDAY_OR_42.33_-124.58_2022.csv: e0e9a2a161b6d76976e050ac40b50051b52f9c1c7daa4cb8a36bffc7d8d3393b

nrel_wind_cotwdpge_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: NREL's modelled offshore wind at 140 m, from pnnl/cst.
  read:
    columns: {wind_speed: wind speed at 140m}
  files:
    COTTONWOOD_CA_42.33_-124.61_2022.csv: b48283fcb8d14fb825f7e0c4e3f2e53a05c284c13246fc7991cf2ace3d1cd8d0

nrel_wind_tesla_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: NREL's modelled offshore wind at 140 m, from pnnl/cst.
  read:
    columns: {wind_speed: wind speed at 140m}
  files:
    TESLA_CA_42.33_-124.56_2022.csv: d63389b817306eca41d6b2df38209ac3ed054c01f208a2e435250d0efdba5794

nrel_wind_mossland_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: NREL's modelled offshore wind at 140 m, from pnnl/cst.
  read:
    columns: {wind_speed: wind speed at 140m}
  files:
    MOSSLAND_CA_42.33_-124.51_2022.csv: 0acc7d36ada7fb69d981822cf31b7a433a493b981aa56574f8651640924ea337

caiso_np15_day_ahead_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022/LMP
  licence: BSD-style (Battelle) for the repository.
  credit: CAISO's day-ahead prices at NP15, from pnnl/cst.
  read:
    columns: {price: LMP}
  files:
    202201_dalmp_TH_NP15_GEN-APND.csv: b7f337205214999c663097baeb1ebca9bc7750f30ba718bfbc16e7105e23b434
    202202_dalmp_TH_NP15_GEN-APND.csv: b035d3b84d8629f556134e264c1a2cfa9e297354dd4ea99c35bc4e17432978f6
    202203_dalmp_TH_NP15_GEN-APND.csv: 051e92b9268513a9e2532ba32157f60e1342c2598bb28b6684930ec27cc7b4ef
    202204_dalmp_TH_NP15_GEN-APND.csv: 873497692aad861fe92722611319cf5bc7dd00797a92ff76cfcc7b26365d2dfd
    202205_dalmp_TH_NP15_GEN-APND.csv: 586937cc5533f3ab07c464f47f351489edad170796308a0fe99f414308df2d8b
    202206_dalmp_TH_NP15_GEN-APND.csv: d4ec5b5bf0a3d51656d005fea519fb4648974a710a4490e6014b0407beb4af2a
    202207_dalmp_TH_NP15_GEN-APND.csv: 1616888018e6484be828b204d3b8d5599a6d6943ec66af100ed58018c907c1e8
    202208_dalmp_TH_NP15_GEN-APND.csv: b1d3589f28c01c6198ee1694dd49623f99dfa38a637fa246438335b4519aea08
    202209_dalmp_TH_NP15_GEN-APND.csv: 023ae85ec407959bccb58ed63d54ee4fea051d011d90238bfbdabc1583722f8d
    202210_dalmp_TH_NP15_GEN-APND.csv: 8378c8273c1e9b16287970c1cc8e82b51a5e264c0c52835d3d14a7d4c2285241
    202211_dalmp_TH_NP15_GEN-APND.csv: e1e92055e74c134f32348fe639900d2dbf4a7eda4b19d35e735b2727850d70f3
    202212_dalmp_TH_NP15_GEN-APND.csv: f598b0ccd5d58712b473914ab1a7a0510ef3d6a11e06ab0aa8583d9b61aec8c5

caiso_reserves_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022/ASP
  licence: BSD-style (Battelle) for the repository.
  credit: CAISO's regulation prices for the expanded NP26 region, from pnnl/cst.
  read:
    columns: {up: AS_NP26_EXP_RU_CLR_PRC, down: AS_NP26_EXP_RD_CLR_PRC}
  files:
    202201_asp.csv: 1b2255eedc12f8b78f2f9e4bb17d67e0c564203669975a2f0ef4eb9bf0aca167
    202202_asp.csv: e7b8c7637dba1baaa6d0b4fbdda54ef80f70f3cae4a1fd10532bef8a1763a4f2
    202203_asp.csv: ddd7c59183e8e698319a613635d03e5500b8d719c0e91ef82a9d15377804b54e
    202204_asp.csv: 56a3fd7461ca38ca5c5a364dd1b4648cd34484c39337880af930705db65cd93e
    202205_asp.csv: b592ae302e3a8aea13740d7ac054f9d7096c07468d8bbcde176a0d587eda4471
    202206_asp.csv: f38071472784184768deca0336b9c6246bc7924c0e390d090d47216b8080c150
    202207_asp.csv: 09034fc92fbdf524499559838e17a1216b40134aa3e49dc4c921f05db8b1e86e
    202208_asp.csv: 793cdc617b41b9745aae7936598313eb86f9aa954857994d24437f903c97fab5
    202209_asp.csv: 7e735f931ccafe219714f1b33e900c86b151f62ad4d32714e138b0966a60ed88
    202210_asp.csv: 7af798006ac67f8a8bc2dd667eb570e76e4d2402fa599ad11207fdb681d78f14
    202211_asp.csv: df5104900b9f81877b3bfca487f231a6a026a5c750d20bbc52ebd9c3474d77a9
    202212_asp.csv: 1abd2af71c410f673105a73017897c915bad9d31186e62a6779b3fed23c17c1a

caiso_np15_real_time_2022:
  url: https://raw.githubusercontent.com/pnnl/cst/bc62a54941048ca428a0e9c3d2183756dd146009/run/python/osw_federates/plant/data/2022
  licence: BSD-style (Battelle) for the repository.
  credit: CAISO's 15-minute real-time prices at NP15, collected by the US EIA, from pnnl/cst.
  read:
    columns: {price: NP-15 LMP}
  files:
    caiso_lmp_rt_15min_zones_2022Q1.csv: dd979701ef4779adc78ad400ead5e02f10c30a61858fe048d3a66ee5a64bfc5f
    caiso_lmp_rt_15min_zones_2022Q2.csv: cdfe87a7b22da8966d40f6e4fffc6ad4064287f2d255a179801cbea4e89c019a
    caiso_lmp_rt_15min_zones_2022Q3.csv: 8ed0fe15faf8bf2c795c4643f05af3f9fe1d803e5008ea70f484488cda38ed8b
    caiso_lmp_rt_15min_zones_2022Q4.csv: 2a42e16e6c3ded9bf1102315f09a5cf3a2e0ba3722aac5603977523749e651e5
