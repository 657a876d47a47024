# A user's Makefile.
all: by_shared by_static

by_shared: main.c
	$(CC) -o $@ main.c $$(pkg-config --cflags --libs zeroset) -Wl,-rpath,$$(pkg-config --variable=libdir zeroset)

by_static: main.c
	$(CC) -static -o $@ main.c $$(pkg-config --static --cflags --libs zeroset)
