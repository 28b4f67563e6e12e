// Chooses the arithmetic at run time.
#include <atomic>

#include "bridge.h"
#include "simd/switching.h"

namespace fhekernel {
namespace {

std::atomic<const simd::Arithmetic*> in_use{nullptr};

const simd::Arithmetic* widest_supported() {
#ifdef FHEKERNEL_VECTOR_CODE
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return &simd::kAvx2;
  }
#endif
  return nullptr;
}

}  // namespace

const simd::Arithmetic* simd::chosen() { return in_use.load(std::memory_order_relaxed); }

bool use_vector_code(bool wanted) {
  in_use = wanted ? widest_supported() : nullptr;
  return in_use != nullptr;
}

std::unique_ptr<Evaluator> fastest_evaluator(const seal::SEALContext& context) {
#ifdef FHEKERNEL_VECTOR_CODE
  return std::make_unique<simd::SwitchingEvaluator>(context);
#else
  return std::make_unique<Evaluator>(context);
#endif
}

}  // namespace fhekernel
