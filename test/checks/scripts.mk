# The linters and type checkers of Python and JavaScript. Tests are linted, but not type-checked.

PYTHON_FILES = $(shell find ext sql test -name '*.py')
JS_FILES = $(shell find ext sql test -name '*.js' -o -name '*.[cm]js')
TYPED_JS_FILES = $(filter-out test/%,$(JS_FILES)) $(shell find ext sql -name '*.d.ts')

# The tools, and the types of whatever the JavaScript imports.
JS_LINT_PACKAGES = eslint@9.39.1 @eslint/js@9.39.1 globals@16.5.0 typescript@5.9.3 \
  @types/node@22.19.1 @types/better-sqlite3@7.6.13
JS_LINT = $(BUILD)/js-lint

$(JS_LINT)/installed: test/checks/scripts.mk | node-tools
	npm install --prefix $(@D) --ignore-scripts --no-audit --no-fund --loglevel=error $(JS_LINT_PACKAGES)
	touch $@

lint-js: $(JS_LINT)/installed
	NODE_PATH=$(abspath $(JS_LINT))/node_modules $(JS_LINT)/node_modules/.bin/eslint \
	  --config test/checks/eslint.config.cjs --max-warnings 0 $(JS_FILES)
	@node -p 'JSON.stringify({extends: process.argv[1], files: process.argv.slice(2)})' \
	  $(abspath test/checks/tsconfig.json $(TYPED_JS_FILES)) > $(JS_LINT)/tsconfig.json
	$(JS_LINT)/node_modules/.bin/tsc --project $(JS_LINT)

lint-python: lint-tools
	flake8 --max-line-length 100 $(PYTHON_FILES)
	mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy $(filter-out test/%,$(PYTHON_FILES))

lint: lint-js lint-python

.PHONY: lint-js lint-python
