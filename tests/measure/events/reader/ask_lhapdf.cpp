// LHAPDF's own numbers, for the tests of the program. For each line "x Q" of the input it prints alpha_s(Q)
// and x f(x, Q) of the gluon and then of the quarks from -5 to 5. Given a value for each member after the
// set's name, it prints the ends of their 68% range instead.
#include <LHAPDF/LHAPDF.h>

#include <exception>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

int main(int argc, char** argv) try {
  if (argc < 2) return 2;
  LHAPDF::pathsAppend(BFKL_PDF_FOLDER);
  LHAPDF::setVerbosity(0);
  std::cout.precision(12);
  if (argc > 2) {
    std::vector<double> values(static_cast<std::size_t>(argc - 2));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::stod(argv[i + 2]);
    const LHAPDF::PDFUncertainty found = LHAPDF::getPDFSet(argv[1]).uncertainty(values);
    std::cout << found.central - found.errminus << ' ' << found.central + found.errplus << '\n';
    return 0;
  }
  const std::unique_ptr<LHAPDF::PDF> pdf(LHAPDF::mkPDF(argv[1], 0));
  for (double x = 0, Q = 0; std::cin >> x >> Q;) {
    std::cout << pdf->alphasQ(Q);
    for (const int id : {21, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5}) std::cout << ' ' << pdf->xfxQ(id, x, Q);
    std::cout << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return 1;
}
