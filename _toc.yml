format: jb-book
root: book/intro
parts:
  - caption: A way in
    numbered: 2
    chapters:
      - file: book/primer
      - file: book/history
  - caption: One decision, how often to order
    numbered: 2
    chapters:
      - file: book/varying_decay
      - file: book/trend_demand
  - caption: Shortages and production
    numbered: 2
    chapters:
      - file: book/finite_horizon
      - file: book/delayed_decay
      - file: book/part_payment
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
      - file: book/api
      - file: book/references
