# The playground in a browser: its test, its speed and its picture.

BROWSER_ENV = NODE_PATH=$(abspath $(PLAYGROUND_MODULES))

browser-tools:
	$(NEED) chromium

test-playground: browser-tools playground $(EXTENSION)
	$(BROWSER_ENV) $(RUN_TESTS) test/playground/playground.test

bench-playground: browser-tools playground
	@$(BROWSER_ENV) node test/playground/frames.cjs $(PLAYGROUND)/index.html

playground-picture: browser-tools playground
	$(NEED) fonts-inter fonts-dejavu-core pngquant
	$(BROWSER_ENV) node test/playground/picture.cjs $(PLAYGROUND)/index.html \
	  $(PLAYGROUND_PARTS)/picture.png
	pngquant --force --strip --speed 1 --output docs/playground.png $(PLAYGROUND_PARTS)/picture.png

.PHONY: browser-tools test-playground bench-playground playground-picture
