/* A locale with a decimal comma changes nothing, in or out. */
#include <locale.h>

#include "workload.h"

int main(void) {
    zs_function *plain = parse(HARD), *german;
    uint64_t wanted = workload(NULL, plain, 100);
    CHECK(setlocale(LC_ALL, "de_DE") && strcmp(localeconv()->decimal_point, ",") == 0);
    german = parse(HARD);
    CHECK(workload(NULL, german, 100) == wanted && strcmp(localeconv()->decimal_point, ",") == 0);
    zs_function_free(plain);
    zs_function_free(german);
    return 0;
}
