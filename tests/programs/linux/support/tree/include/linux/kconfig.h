/* Marks the folder two above as a kernel tree. */
#define EXPORT_SYMBOL(name) extern int exported_##name
