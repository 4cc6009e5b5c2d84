# The build edits this file, in a dry run, so that the code cache has YAML's reader and splicer.
base: &base
  tags: [a, 'b']
web:
  <<: *base
  port: 80 # public
  name: "a"
  steps:
    - run: |
        make
