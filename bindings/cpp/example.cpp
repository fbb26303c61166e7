/* Turns a mesh or a volume into 20 refined spheres, and prints them.
 *
 *     c++ -std=c++17 example.cpp $(pkg-config --cflags --libs mss) && ./a.out grain.stl
 */
#include <mss.hpp>

#include <iostream>

int main(int count, char **arguments) try {
    if (count != 2) {
        std::cerr << "usage: example SHAPE\n";
        return 2;
    }
    mss::Context context;
    mss::Options options;
    options.max_spheres = 20;
    options.refine = 1;

    const auto grain = mss::Grid::read(context, arguments[1], options);
    const auto clump = mss::Clump::from_grid(context, grain, options);
    for (const auto &[centre, radius] : clump.spheres())
        std::cout << centre[0] << ' ' << centre[1] << ' ' << centre[2] << ' ' << radius << '\n';
    std::cout << "Dice " << clump.dice(context, grain) << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
