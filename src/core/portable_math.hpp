// Elementary functions that give the same bits on every processor. libm picks its code by processor, so
// anything that feeds a table, a ladder or an estimate calls these. (std::sqrt is exact everywhere.)
#pragma once

namespace bfkl::portable {

double exp(double x);
double expm1(double x);
double log(double x);
double log1p(double x);
double asinh(double x);
double sin(double x);  ///< for |x| < 39000
double cos(double x);  ///< for |x| < 39000
double atan(double x);

}  // namespace bfkl::portable
