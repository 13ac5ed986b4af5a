title: Perishable Stock on Trade Credit
author: The stockcredit maintainers
copyright: "2026"

# Put the GitHub address of this repository here to turn on the Colab and Binder buttons.
repository:
  url: ""
  branch: main

# Put the site's own address here, and each line that says how to cite will give it.
html:
  baseurl: ""

only_build_toc_files: true
exclude_patterns: [".*", "**/site-packages", _build, docs, lib, notebooks, README.md]
execute: {execute_notebooks: force, timeout: 300, stderr_output: error}
bibtex_bibfiles: [book/references.bib]
parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents: {targetname: perishable-stock.tex}

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx-mathjax-offline
  local_extensions:
    tools.preview: .
    tools.site.extensions.access: .
    tools.site.extensions.browser: .
    tools.site.extensions.cells: .
    tools.site.extensions.citing: .
    tools.site.extensions.kit: .
    tools.site.extensions.ledger: .
    tools.site.extensions.pdf: .
    tools.site.extensions.practice: .
    tools.site.extensions.site: .
    tools.slides.extension: .
  recursive_update: true
  config:
    language: en
    myst_heading_anchors: 4
    myst_heading_slug_func: docutils.nodes.make_id  # as in the pages' addresses
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_typehints: none
    napoleon_use_ivar: true
    bibtex_default_style: plain
    html_static_path: [book/static]
    html_css_files: [book.css]
    html_js_files: [reading.js, scroll-cues.js]
    html_theme_options:
      navbar_persistent: []  # otherwise the menu button does nothing on a phone
      show_toc_level: 2
    latex_elements:
      papersize: a4paper
      figure_align: H
      extraclassoptions: oneside,openany
      printindex: ""
      preamble: \input{print.sty}
    latex_additional_files: [book/static/print.sty]
    latex_domain_indices: false
