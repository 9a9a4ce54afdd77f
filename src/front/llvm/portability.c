/* The models lay out structs and read flags as glibc does on x86. Elsewhere a model may be used
 * only if it is known to depend on none of that, or on nothing that differs. So the lists name what
 * is allowed: a new model is withheld from other libraries until it is added here. */
#include "front/llvm/portability.h"

#include "base/vec.h"
#include "base/words.h"

enum { ROWS_FOR_WINDOWS = 3 };

/* Their prototypes have only numbers, strings, bytes and FILE pointers, and no flags. */
static const char *const in_any_library[] = {
    "malloc calloc realloc reallocarray free aligned_alloc memalign posix_memalign",
    "memcpy memmove memset memcmp memchr memrchr memccpy mempcpy memmem bcopy bzero bcmp "
    "explicit_bzero",
    "strlen strnlen strcpy strncpy stpcpy stpncpy strlcpy strcat strncat strlcat strdup strndup "
    "strcmp strncmp strcasecmp strncasecmp strcoll strxfrm strchr strrchr strchrnul index rindex "
    "strstr strcasestr strspn strcspn strpbrk strtok strtok_r strsep strerror",
    "wcslen wcsnlen wcscpy wcsncpy wcscat wcsncat wcsdup wcscmp wcsncmp wcschr wcsrchr wcsstr "
    "wcsspn wcscspn wcspbrk wmemcpy wmemmove wmemset wmemcmp wmemchr",
    "isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace "
    "isupper isxdigit tolower toupper toascii",
    "atoi atol atoll atof strtol strtoul strtoll strtoull strtoimax strtoumax strtod strtof "
    "strtold",
    "abs labs llabs imaxabs div ldiv lldiv ffs ffsl ffsll rand srand random srandom qsort bsearch",
    "printf fprintf sprintf snprintf asprintf dprintf vprintf vfprintf vsprintf vsnprintf "
    "vasprintf scanf fscanf sscanf vscanf vfscanf vsscanf",
    "stdin stdout stderr fopen fdopen fclose fflush fread fwrite fgetc getc getchar ungetc fgets "
    "gets getline getdelim fputc putc putchar fputs puts perror feof ferror clearerr fileno fseek "
    "ftell rewind remove rename",
    "exit _exit _Exit abort atexit getenv setenv unsetenv __errno_location __assert_fail",
    "read write close unlink sleep usleep htons htonl ntohs ntohl",
    "__memcpy_chk __memmove_chk __memset_chk __strcpy_chk __strncpy_chk __strcat_chk "
    "__strncat_chk __sprintf_chk __snprintf_chk __vsprintf_chk __vsnprintf_chk",
};

/* Among Linux's processors, these structs and flags differ even where most do not. */
static bool depends_on_processor(const char *name)
{
    return strstr(name, "stat") || strstr(name, "epoll") || strstr(name, "ftw") ||
           strstr(name, "context") || has_prefix(name, "fcntl") ||
           has_prefix(name, "pthread_attr") || has_prefix(name, "fts") ||
           is_listed(name, "ioctl syscall ptrace shmctl semctl msgctl");
}

bool is_for_embedded_libraries(const char *file)
{
    return has_prefix(file, "newlib/");
}

bool model_holds_for(c_library library, const char *file, const char *name)
{
    if (has_prefix(name, "__memprove_") || has_prefix(file, "harness/") ||
        is_for_embedded_libraries(file) || is_listed(file, "libc/math.c libc/jump.c"))
        return true;
    if (library <= LIBRARY_GLIBC && (has_prefix(file, "libc/") || has_prefix(file, "glib/")))
        return true;
    if (library <= LIBRARY_GLIBC_COMMON)
        return !depends_on_processor(name);
    for (size_t i = 0;
         i < (library == LIBRARY_WINDOWS ? ROWS_FOR_WINDOWS : COUNT_OF(in_any_library)); i++)
        if (is_listed(name, in_any_library[i]))
            return true;
    return false;
}

/* In picolibc, errno is a variable. */
const char *modelled_name(c_library library, const char *name)
{
    return library == LIBRARY_EMBEDDED && strcmp(name, "errno") == 0 ? "__memprove_errno" : name;
}

/* The macros feof and ferror of newlib, picolibc and the BSDs look into a FILE. */
bool is_private_to_library(c_library library, const char *type_name)
{
    return library > LIBRARY_GLIBC && type_name &&
           (has_prefix(type_name, "struct.__sFILE") || has_prefix(type_name, "struct.__file.") ||
            strcmp(type_name, "struct.__file") == 0);
}
