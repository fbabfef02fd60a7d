title: "spacy_posinduce"
description: >
  Induce a morpho-syntactic lexicon from plain text, and compare taggers and parsers trained with
  no lexicon, the seed, and the propagated lexicon. Override a var with, for example,
  `spacy project run all . --vars.treebank UD_Hungarian-Szeged`. See docs/project.md.

vars:
  # What the folder is made from. It remembers these: an empty one stays as it last was.
  # twt (the Turkish Web Treebank, the default), a UD treebank's name, or a folder of your own.
  treebank: ""
  release: ""
  url: ""
  # Your own files. Without them, the text is the treebank's words and the seed is read off it.
  text: ""
  seed: ""
  tag_map: ""
  # Other languages' treebanks, with commas; and for use with no trees of your own, SOV or the like.
  support: ""
  word_order: ""
  # A pretrained encoder to learn from, such as FacebookAI/xlm-roberta-base.
  encoder: ""
  lang: ""
  encoding: ""
  tokenized: ""
  plain: ""
  sentences: ""
  held_out: ""
  seed_min_count: ""
  # Settings that hold for one run.
  checksum: ""
  labels: ""
  method: "neural"
  k: 17
  config: "configs/graph_parser.cfg"
  conditions: "none,seed,propagation"
  random_seeds: 1
  max_steps: 0
  ensemble: 1
  keep_encoder: "false"
  jobs: 0
  package_name: "posinduce"
  package_version: "0.1.0"
  # For the experiments. `data` may hold ud/<treebank>/, text/<lang>.txt.gz and unimorph/.
  data: ""
  split: "test"
  treebanks: "UD_Basque-BDT,UD_Bulgarian-BTB,UD_Croatian-SET,UD_Czech-FicTree,UD_Danish-DDT,UD_English-EWT,UD_Finnish-TDT,UD_Greek-GDT,UD_Hungarian-Szeged,UD_Italian-ParTUT,UD_Swedish-Talbanken"
  curated: "UD_Bulgarian-BTB=bul.tsv,UD_Danish-DDT=dan.tsv,UD_Swedish-Talbanken=swe.tsv"
  cluster_rows: "UD_English-EWT:17:upos,UD_English-EWT:34:xpos,UD_Hungarian-Szeged:17:upos"
  english: "UD_English-EWT"
  sizes: "20,100"
  # For `tiny`: a mirror of GitHub.
  mirror: ""

workflows:
  all: [fetch, convert, count, seed, propagate, evaluate-lexicon, train, evaluate, compare, report]
  unsupervised: [fetch, convert, count, seed, cluster, bootstrap, evaluate-unsupervised, report]
  tiny: [tiny-data, tiny-table]
  paper: [lexicon-table, corpus-baseline, curated, seed-curve, ablation, downstream]
  paper-unsupervised: [cluster-table, prototype-ablation, bootstrap-stages]

commands:
  - name: fetch
    help: "Fetch and verify the treebank, and note which files the run is made from"
    script:
      - >-
        python -m spacy_posinduce step fetch --treebank "${vars.treebank}" --release "${vars.release}"
        --url "${vars.url}" --checksum "${vars.checksum}" --lang "${vars.lang}"
        --text "${vars.text}" --seed "${vars.seed}" --encoding "${vars.encoding}"
        --tag-map "${vars.tag_map}" --support "${vars.support}" --word-order "${vars.word_order}"
        --encoder "${vars.encoder}"
    # Always run: your files may have changed under the same names.
    no_skip: true
    outputs: [corpus/sources.json]

  - name: convert
    help: "Write the train, dev and test splits"
    script:
      - python -m spacy_posinduce step convert --sentences "${vars.sentences}"
    deps: [corpus/sources.json]
    outputs:
      [corpus/train.conllu, corpus/dev.conllu, corpus/test.conllu, corpus/spare.conllu,
       corpus/train.spacy, corpus/dev.spacy, corpus/test.spacy]

  - name: count
    help: "Learn the treebank's tokenization, and count the text's words and bigrams"
    script:
      - >-
        python -m spacy_posinduce step count --held-out "${vars.held_out}"
        --tokenized "${vars.tokenized}" --plain "${vars.plain}"
    deps: [corpus/sources.json, corpus/train.conllu, corpus/dev.conllu, corpus/test.conllu, corpus/spare.conllu]
    outputs: [corpus/text.counts, corpus/sample.conllu]

  - name: seed
    help: "Read the seed lexicon off the training split, or take yours"
    script:
      - python -m spacy_posinduce step seed --min-count "${vars.seed_min_count}"
    deps: [corpus/sources.json, corpus/train.conllu]
    outputs: [lexicons/seed.tsv]

  - name: propagate
    help: "Grow the seed into a lexicon of the whole text"
    script:
      - python -m spacy_posinduce step propagate --method ${vars.method} --jobs ${vars.jobs}
    deps: [corpus/sources.json, lexicons/seed.tsv, corpus/text.counts]
    outputs: [lexicons/propagation.lexicon]

  - name: evaluate-lexicon
    help: "Score the lexicon on test words outside the seed"
    script:
      - >-
        python -m spacy_posinduce evaluate lexicons/propagation.lexicon --gold corpus --guess
        --words corpus/test.conllu --seed lexicons/seed.tsv -o metrics/lexicon.json
    deps: [lexicons/propagation.lexicon, lexicons/seed.tsv, corpus/train.conllu, corpus/dev.conllu, corpus/test.conllu]
    outputs: [metrics/lexicon.json]

  - name: train
    help: "Train a whole pipeline for each condition, side by side"
    script:
      - >-
        python -m spacy_posinduce step train --config "${vars.config}" --conditions "${vars.conditions}"
        --random-seeds ${vars.random_seeds} --max-steps ${vars.max_steps}
        --ensemble ${vars.ensemble} --keep-encoder ${vars.keep_encoder} --jobs ${vars.jobs}
    deps: ["${vars.config}", corpus/sources.json, corpus/train.spacy, corpus/dev.spacy, corpus/text.counts, lexicons]
    outputs: [training]

  - name: evaluate
    help: "Score each pipeline on the test split, from gold words and from raw text"
    script:
      - >-
        python -m spacy_posinduce step evaluate --conditions "${vars.conditions}"
        --random-seeds ${vars.random_seeds} --jobs ${vars.jobs}
    deps: [training, corpus/test.conllu]
    outputs: [metrics/runs]

  - name: compare
    help: "Print the comparison and save it as JSON"
    script:
      - >-
        python -m spacy_posinduce step compare --conditions "${vars.conditions}"
        --random-seeds ${vars.random_seeds}
    # Always run, so that the table is always shown.
    no_skip: true
    deps: [metrics/runs]
    outputs: [metrics/comparison.json]

  - name: tables
    help: "Print every table of the comparison, by the paper's measures too"
    script:
      - >-
        python -m spacy_posinduce step compare --conditions "${vars.conditions}"
        --random-seeds ${vars.random_seeds} --all-tables
    deps: [metrics/runs]

  - name: report
    help: "Write report.html from whatever has been run"
    script:
      - python -m spacy_posinduce report -o report.html
    no_skip: true
    outputs: [report.html]

  - name: package
    help: "Build a wheel of the Propagation pipeline"
    script:
      - >-
        python -m spacy_posinduce package training/propagation-0 -o packages
        --name "${vars.package_name}" --version "${vars.package_version}"
    deps: [training/propagation-0]
    outputs: [packages]

  - name: cluster
    help: "Find k word classes with no labels; the condition `prototypes`"
    script:
      - >-
        python -m spacy_posinduce cluster --text corpus/text.counts -k ${vars.k} --jobs ${vars.jobs}
        -o lexicons/prototypes.lexicon
    deps: [corpus/text.counts]
    outputs: [lexicons/prototypes.lexicon]

  - name: suffixes
    help: "Write suffixes.tsv, to fill in and pass as the var `labels`"
    script:
      - python -m spacy_posinduce suffixes --text corpus/text.counts -o suffixes.tsv
    deps: [corpus/text.counts]

  - name: bootstrap
    help: "Bootstrap tags from your sheet, or from suffix classes that the seed labels; the condition `bootstrap`"
    script:
      - python -m spacy_posinduce step bootstrap --labels "${vars.labels}" --jobs ${vars.jobs}
    # Always run: the sheet may have been edited.
    no_skip: true
    deps: [corpus/text.counts, lexicons/seed.tsv]
    outputs: [lexicons/bootstrap.lexicon, lexicons/stages]

  - name: evaluate-unsupervised
    help: "Score the classes, and each stage of bootstrapping"
    script:
      - >-
        python -m spacy_posinduce evaluate lexicons/prototypes.lexicon --measure clusters
        --gold corpus/test.conllu -o metrics/clusters.json
      - >-
        python -m spacy_posinduce evaluate lexicons/stages/clustered.tsv lexicons/stages/purified.tsv
        lexicons/bootstrap.lexicon --measure tags --open-classes --text corpus/text.counts
        --gold corpus/test.conllu -o metrics/bootstrap.json
    deps: [lexicons/prototypes.lexicon, lexicons/bootstrap.lexicon, corpus/test.conllu]
    outputs: [metrics/clusters.json, metrics/bootstrap.json]

  # An experiment has no outputs here because it keeps each finished cell in experiments/ itself.
  - name: lexicon-table
    help: "Graph statistics and F1 of both propagators, for each of `treebanks`"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} lexicons --treebanks "${vars.treebanks}"

  - name: corpus-baseline
    help: "F1 of the lexicon that comes of tagging the text"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} corpus-baseline --treebanks "${vars.treebanks}" --config "${vars.config}"

  - name: curated
    help: "F1 with a UniMorph lexicon as seed and gold"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} curated --table largest --pairs "${vars.curated}"

  - name: seed-curve
    help: "F1 with 1,000 to 10,000 curated seed words"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} curated --table curve --pairs "${vars.curated}"

  - name: ablation
    help: "F1 without each kind of edge feature"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} curated --table ablation --pairs "${vars.curated}"

  - name: downstream
    help: "None, Seed and Propagation for each of `treebanks`"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} --encoder "${vars.encoder}" --keep-encoder ${vars.keep_encoder}
        downstream --treebanks "${vars.treebanks}" --conditions "${vars.conditions}"
        --random-seeds ${vars.random_seeds} --held-out "${vars.held_out}"
        --seed-min-count "${vars.seed_min_count}" --ensemble ${vars.ensemble} --config "${vars.config}"

  - name: few-sentences
    help: "Pipelines from samples of each of `sizes` sentences, with and without `support`"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} --encoder "${vars.encoder}" --keep-encoder ${vars.keep_encoder}
        few-sentences --treebanks "${vars.treebanks}"
        --sentences "${vars.sizes}" --conditions "${vars.conditions}" --support "${vars.support}"
        --random-seeds ${vars.random_seeds} --config "${vars.config}"

  - name: tiny-data
    help: "Download the five smallest treebanks of CoNLL 2018, plain text and support treebanks"
    script:
      - python -m spacy_posinduce experiment --data assets/tiny public-data --url "${vars.mirror}"

  - name: tiny-table
    help: "The README's table of the five smallest treebanks, over three random seeds"
    script:
      - >-
        python -m spacy_posinduce experiment --data assets/tiny --jobs ${vars.jobs}
        --encoder "${vars.encoder}" --keep-encoder ${vars.keep_encoder}
        few-sentences --treebanks hsb_ufal,kk_ktb,kmr_mg,hy_armtdp,bxr_bdt --sentences 0 --random-seeds 3
        --conditions ruler,propagation,support --config "${vars.config}"
        --support bg_btb_small,cs_fictree_small,da_ddt_small,de_gsd_small,fi_tdt_small,hr_set_small,sv_talbanken_small,en_ewt,it_partut
    deps: [assets/tiny]

  - name: correcting
    help: "A simulation of correcting suggested sentences, and random ones"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} correcting --treebanks "${vars.treebanks}"
        --random-seeds ${vars.random_seeds} --config "${vars.config}"

  - name: cluster-table
    help: "The default clustering for each of `cluster_rows`"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} clusters --rows "${vars.cluster_rows}"

  - name: prototype-ablation
    help: "The prototypes method without each of its parts"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} prototypes --row "${vars.english}:34:xpos"

  - name: bootstrap-stages
    help: "Type F1 after each stage of bootstrapping"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} bootstrap --treebank "${vars.english}"
        --random-seeds ${vars.random_seeds}

  - name: labelling
    help: "Simulate a person who labels suggested words"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} labelling --treebanks "${vars.treebanks}"

  - name: sheet
    help: "Simulate one sheet of 200 suggested words, beside the 200 commonest"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        --split ${vars.split} --jobs ${vars.jobs} --encoder "${vars.encoder}"
        sheet --treebanks "${vars.treebanks}" --support "${vars.support}" --random-seeds ${vars.random_seeds}

  - name: small-treebanks
    help: "Write the low-resource setting of each of `treebanks` into the `data` folder"
    script:
      - >-
        python -m spacy_posinduce experiment --data "${vars.data}" --release "${vars.release}"
        small-treebanks --treebanks "${vars.treebanks}"
