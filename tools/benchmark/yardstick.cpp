// The fixed baseline for speed ratios: a plain scalar, weighted ladder generator at the paper's settings.
// It is a measuring stick: do not tune it.
//
//   g++ -O3 -march=native -std=c++17 yardstick.cpp -o yardstick && ./yardstick ALPHA_S Y CPU_SECONDS
//
// Notation as in docs/primer.md, x = q^2/mu^2. The guide is h = (1 + x)^(-1/2).
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

namespace {

constexpr double mu = 0.5;
constexpr double x_end = (1.973269804 / mu) * (1.973269804 / mu);
constexpr double table_step = 0.02;  // in ln(1 + x)

double uniform() {
  static std::uint64_t state = 0;
  std::uint64_t z = (state += 0x9e3779b97f4a7c15);
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return (static_cast<double>((z ^ (z >> 31)) >> 11) + 0.5) * 0x1p-53;
}

double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

// -2 epsilon / alpha_bar
double decay(double x) {
  x = std::max(x, 1e-12);
  return (x + 1) / std::sqrt(x * (x + 4)) * 2 * std::asinh(std::sqrt(x) / 2);
}

// The integral of dz/z h(x')/h(x), with z = exp(t^2).
double emission_rate(double x) {
  constexpr int nodes = 2000;
  const double dt = std::sqrt(std::log1p(x) + 50) / nodes;
  double sum = 0;
  for (int i = 0; i < nodes; ++i) {
    const double t = (i + 0.5) * dt;
    sum += 2 * t * dt * std::sqrt((1 + x) / (1 + std::expm1(t * t) * (1 + x * std::exp(-t * t))));
  }
  return sum;
}

// Draws x' from dz/z h(x') by rejection under min(sqrt(z/(z-1)), sqrt((1+x)/z)).
double next_momentum(double x) {
  const double knee = 2 + x;
  const double body = 2 * std::acosh(std::sqrt(knee));
  const double tail = 2 * std::sqrt((1 + x) / knee);
  for (;;) {
    const double v = uniform() * (body + tail);
    double z = 0;
    double envelope_squared = 0;
    if (v < body) {
      const double e = std::exp(v);
      z = (e + 2 + 1 / e) / 4;
      envelope_squared = z / (z - 1);
    } else {
      const double r = (v - body) / tail;
      z = knee / (r * r);
      envelope_squared = (1 + x) / z;
    }
    const double next = (z - 1) * (1 + x / z);
    const double u = uniform();
    if (u * u * envelope_squared * (1 + next) < 1 + x) return next;
  }
}

struct Row {
  double rate;
  double decay;
};

// One walk of length alpha_bar * Y, closed on q_b along every interval.
double walk(const std::vector<Row>& table, double length, double end_decay) {
  double x = x_end;
  double log_weight = 0;
  double sum = 0;
  for (;;) {
    const double at = std::min(std::log1p(x) / table_step, static_cast<double>(table.size() - 2));
    const auto i = static_cast<std::size_t>(at);
    const double f = at - static_cast<double>(i);
    const double rate = table[i].rate + f * (table[i + 1].rate - table[i].rate);
    const double growth = rate - table[i].decay - f * (table[i + 1].decay - table[i].decay);
    const double dy = std::min(-std::log(uniform()) / rate, length);
    if (end_decay * (length - dy) < 25) {
      const double c = growth + end_decay;
      const double gap = x_end - x + 1;
      sum += std::exp(log_weight - end_decay * length) * std::expm1(c * dy) / c *
             std::sqrt((1 + x) / (1 + x_end) / (gap * gap + 4 * x));
    }
    if (dy == length) return sum / (M_PI * mu * mu);
    length -= dy;
    log_weight += growth * dy;
    x = next_momentum(x);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    std::fputs("usage: yardstick ALPHA_S Y CPU_SECONDS\n", stderr);
    return 2;
  }
  const double length = 3 * std::atof(argv[1]) / M_PI * std::atof(argv[2]);
  std::vector<Row> table;
  for (int i = 0; i < 10000; ++i) {
    const double x = std::expm1(i * table_step);
    table.push_back({emission_rate(x), decay(x)});
  }
  const double end_decay = decay(x_end);
  const double start = cpu_seconds();
  double count = 0, sum = 0, squares = 0;
  while (cpu_seconds() - start < std::atof(argv[3])) {
    for (int i = 0; i < 2000; ++i) {
      const double weight = walk(table, length, end_decay);
      count += 1;
      sum += weight;
      squares += weight * weight;
    }
  }
  const double seconds = cpu_seconds() - start;
  const double relative_variance = squares / (sum * sum) - 1 / count;
  std::printf(
      "{\"green\": %.6g, \"error\": %.2g, \"seconds_to_0.1_percent\": %.4g, "
      "\"effective_ladders_per_second\": %.4g}\n",
      sum / count, sum / count * std::sqrt(relative_variance), seconds * relative_variance * 1e6,
      sum * sum / squares / seconds);
}
