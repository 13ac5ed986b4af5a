format: jb-book
root: book/intro
parts:
  - caption: A way in
    numbered: 2
    chapters:
      - file: book/primer
      - file: book/history
  - caption: The five papers
    numbered: 2
    chapters:
      - file: book/varying_decay
        title: "Chang, Dye and Chuang: decay that speeds up"
      - file: book/trend_demand
        title: "Mahata: demand that grows"
      - file: book/finite_horizon
        title: "The finite-horizon paper: a season with an end"
      - file: book/delayed_decay
        title: "The delayed-decay paper: when the goods turn"
      - file: book/part_payment
        title: "Majumder and Bera: a factory on credit"
  - caption: The general model
    numbered: 2
    chapters:
      - file: book/one_model
      - file: book/credit_value
  - caption: Real goods and real terms
    numbered: 2
    chapters:
      - file: book/supplier_terms
      - file: book/next_week
      - file: book/decay_records
      - file: book/your_item
  - caption: Random demand
    numbered: 2
    chapters:
      - file: book/uncertain_demand
      - file: book/service_levels
      - file: book/ageing_stock
      - file: book/short_of_cash
  - caption: For reference
    chapters:
      - file: book/notation
      - file: book/errata
      - file: book/your_paper
      - file: book/recipes
      - file: book/instructors
      - file: book/your_copy
      - file: book/api
      - file: book/references
