/* A kernel with pages of 64 KB. */
#define CONFIG_PAGE_SHIFT 16
