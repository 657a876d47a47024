// zeroset for C++11 and later: owning handles, containers and exceptions over zeroset.h, whose comments say what each
// call proves. MIT OR Apache-2.0.
//
// A negative status is thrown as zeroset::Error. Every call takes a Context last, and uses the defaults without one.

#ifndef ZEROSET_HPP
#define ZEROSET_HPP

#include "zeroset/context.hpp"
#include "zeroset/degree.hpp"
#include "zeroset/direct.hpp"
#include "zeroset/distance.hpp"
#include "zeroset/exclusion.hpp"
#include "zeroset/function.hpp"
#include "zeroset/mesh.hpp"
#include "zeroset/roots.hpp"

namespace zeroset {

inline std::string version() { return zs_version(); }
inline int abi_version() noexcept { return zs_abi_version(); }
inline std::string status_name(zs_status status) { return zs_status_name(status); }

} // namespace zeroset

#endif
