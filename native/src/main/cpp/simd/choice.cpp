// Chooses the arithmetic at run time.
#include <atomic>

#include "bridge.h"
#include "simd/vector_evaluator.h"

namespace fhekernel {
namespace {

std::atomic<const simd::Arithmetic*> in_use{nullptr};

const simd::Arithmetic* widest_supported([[maybe_unused]] int most_bits) {
#if defined(FHEKERNEL_VECTOR_CODE) && defined(__aarch64__)
  if (most_bits >= simd::kNeon.vector_bits) {
    return &simd::kNeon;
  }
#elif defined(FHEKERNEL_VECTOR_CODE)
  if (most_bits >= simd::kAvx512.vector_bits && __builtin_cpu_supports("avx512f") &&
      __builtin_cpu_supports("avx512dq")) {
    if (most_bits > simd::kAvx512.vector_bits && __builtin_cpu_supports("avx512ifma")) {
      static const simd::Arithmetic ifma = simd::with_ifma(simd::kAvx512);
      return &ifma;
    }
    return &simd::kAvx512;
  }
  if (most_bits >= simd::kAvx2.vector_bits && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("fma")) {
    return &simd::kAvx2;
  }
#endif
  return nullptr;
}

}  // namespace

const simd::Arithmetic* simd::chosen() { return in_use.load(std::memory_order_relaxed); }

int use_vector_code(int most_bits) {
  const simd::Arithmetic* widest = widest_supported(most_bits);
  in_use = widest;
  return widest == nullptr ? 0 : widest->vector_bits;
}

std::unique_ptr<Evaluator> fastest_evaluator(const seal::SEALContext& context) {
#ifdef FHEKERNEL_VECTOR_CODE
  return std::make_unique<simd::VectorEvaluator>(context);
#else
  return std::make_unique<Evaluator>(context);
#endif
}

}  // namespace fhekernel
