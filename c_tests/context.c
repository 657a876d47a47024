/* Versions, statuses, contexts and their options. */
#include "check.h"

struct listener {
    int calls;
    double last;
};

static int32_t stop_at_third_call(double fraction, void *user) {
    struct listener *listener = user;
    CHECK(listener->last <= fraction && fraction <= 1);
    listener->last = fraction;
    return ++listener->calls == 3;
}

static void check_usable(zs_context *ctx) {
    const double line[] = {-1, 4};
    double root;
    size_t count;
    OK(zs_power_roots(ctx, 1, line, 0, 1, &root, NULL, &count));
    CHECK(count == 1 && root == 0.25 && zs_context_error(ctx)[0] == '\0');
}

static void versions_and_names(void) {
    zs_status status;
    CHECK(strcmp(zs_version(), VERSION) == 0 && zs_abi_version() == ABI_VERSION);
    for (status = ZS_ERR_INTERNAL; status <= ZS_NOT_ISOLATED; status++)
        CHECK(strncmp(zs_status_name(status), "ZS_", 3) == 0);
    CHECK(strcmp(zs_status_name(ZS_ERR_LIMIT), "ZS_ERR_LIMIT") == 0 &&
          strcmp(zs_status_name(3), "unknown status") == 0);
}

static void setters_check_their_arguments(zs_context *ctx) {
    FAILS(NULL, zs_context_set_time_limit(NULL, 1), ZS_ERR_ARGUMENT, "ctx is NULL");
    FAILS(NULL, zs_context_set_memory_limit(NULL, 1), ZS_ERR_ARGUMENT, "ctx is NULL");
    FAILS(NULL, zs_context_set_threads(NULL, 1), ZS_ERR_ARGUMENT, "ctx is NULL");
    FAILS(NULL, zs_context_cancel(NULL), ZS_ERR_ARGUMENT, "ctx is NULL");
    FAILS(ctx, zs_context_set_time_limit(ctx, -1), ZS_ERR_ARGUMENT, "time limit");
    FAILS(ctx, zs_context_set_time_limit(ctx, NAN), ZS_ERR_ARGUMENT, "time limit");
    FAILS(ctx, zs_context_set_mesh_tolerance(ctx, -1), ZS_ERR_ARGUMENT, "tolerance");
    FAILS(ctx, zs_context_set_vector_path(ctx, 7), ZS_ERR_ARGUMENT, "no vector path");
    OK(zs_context_set_mesh_tolerance(ctx, 0.01));
    OK(zs_context_set_mesh_tolerance(ctx, 0));
    OK(zs_context_set_threads(ctx, (size_t)-1));
    OK(zs_context_set_time_limit(ctx, 1e300));
    check_usable(ctx);
}

static void limits_end_a_call(zs_context *ctx) {
    OK(zs_context_set_time_limit(ctx, 0.02));
    FAILS(ctx, slow_call(ctx), ZS_ERR_LIMIT, "time limit of 0.02 s");
    OK(zs_context_set_time_limit(ctx, 0));
    OK(zs_context_set_memory_limit(ctx, 100000));
    FAILS(ctx, slow_call(ctx), ZS_ERR_LIMIT, "memory limit of 100000 bytes");
    check_usable(ctx);
    OK(zs_context_set_memory_limit(ctx, 0));
}

static void a_cancel_lasts_but_a_callback_ends_one_call(zs_context *ctx) {
    struct listener listener = {0, 0};
    OK(zs_context_cancel(ctx));
    FAILS(ctx, slow_call(ctx), ZS_ERR_CANCELLED, "cancelled");
    FAILS(ctx, slow_call(ctx), ZS_ERR_CANCELLED, "cancelled");
    OK(zs_context_resume(ctx));
    OK(zs_context_set_progress(ctx, stop_at_third_call, &listener));
    CHECK(slow_call(ctx) == ZS_ERR_CANCELLED && listener.calls == 3);
    check_usable(ctx);
    OK(zs_context_set_progress(ctx, NULL, NULL));
}

static void the_widest_path_is_the_default(zs_context *ctx) {
    int32_t widest, path, seen;
    OK(zs_context_vector_path(NULL, &widest));
    for (path = ZS_PATH_PORTABLE; path <= ZS_PATH_AVX512; path++) {
        CHECK(zs_context_set_vector_path(ctx, path) == (path <= widest ? ZS_OK : ZS_ERR_ARGUMENT));
        OK(zs_context_vector_path(ctx, &seen));
        CHECK(seen == (path <= widest ? path : widest));
        check_usable(ctx);
    }
}

int main(void) {
    zs_context *ctx = zs_context_new();
    CHECK(ctx && zs_context_error(ctx)[0] == '\0');
    versions_and_names();
    setters_check_their_arguments(ctx);
    limits_end_a_call(ctx);
    a_cancel_lasts_but_a_callback_ends_one_call(ctx);
    the_widest_path_is_the_default(ctx);
    check_usable(NULL);
    zs_context_free(ctx);
    zs_context_free(NULL);
    return 0;
}
