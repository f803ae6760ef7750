#include "sampler/trials/streams.hpp"

#include "physics/model_key.hpp"

namespace bfkl {

Stream chain_stream(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain) {
  std::vector<std::uint64_t> identity = point_key(model, Y);
  identity.insert(identity.end(), {seed, chain});
  return make_stream(identity);
}

Stream pilot_stream(const Model& model, double Y) {
  return make_stream(point_key(model, Y));
}

Stream target_stream(const Stream& stream, Target target) {
  if (target == Target{}) return stream;
  const auto [harmonic, with_angles] = target;
  return make_stream(std::array<std::uint64_t, 5>{stream.key0, stream.key1, stream.salt,
                                                  static_cast<std::uint64_t>(harmonic), with_angles});
}

}  // namespace bfkl
