/* Links our static library beside another Rust library, or checks that it has left the host's libm alone. */
#include <errno.h>
#include <math.h>
#include <zeroset.h>

int neighbour(int n);

int main(void) {
    zs_function *f;
    if (zs_function_parse(NULL, "x^2 - 2", NULL, &f) != ZS_OK) return 1;
    zs_function_free(f);
#ifdef ALONE
    {
        volatile double one = 1, zero = 0, result;
        errno = 0, result = fmod(one, zero);
        if (errno != EDOM) return 2;
        errno = 0, result = sqrt(-one);
        return errno != EDOM || result == result;
    }
#else
    return neighbour(1) != 2;
#endif
}
