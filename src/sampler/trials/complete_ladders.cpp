#include "sampler/trials/complete_ladders.hpp"

namespace bfkl {

void CompleteLadders::copy_to(std::size_t index, Ladder& ladder) const {
  const std::size_t count = gluons(index);
  ladder.weight = weight[index];
  ladder.propagators.resize(count + 1);
  ladder.gluons.resize(count);
  for (std::size_t i = 0, from = offset[index]; i <= count; ++i, ++from)
    ladder.propagators[i] = {dy[from], qx[from], qy[from]};
  for (std::size_t i = 0, from = first_gluon(index); i < count; ++i, ++from)
    ladder.gluons[i] = {y[from], kx[from], ky[from]};
}

}  // namespace bfkl
