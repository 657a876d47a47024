# A user's Makefile, for a static program. The manual has that for a dynamic one.
by_static: main.c
	$(CC) -static -o $@ main.c $$(pkg-config --static --cflags --libs zeroset)
