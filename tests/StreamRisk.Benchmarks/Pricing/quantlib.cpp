// Times QuantLib on the work of PricingBenchmark, and prints the CPU seconds of one repricing of each kind of instrument.
// Standard input has a line for each instrument or pillar. Objects are built once, and only the quotes change in the timed loops.
#include <ql/exercise.hpp>
#include <ql/instruments/bonds/fixedratebond.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/bond/discountingbondengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/termstructures/yield/zerospreadedtermstructure.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <ql/time/daycounters/actualactual.hpp>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <iostream>
#include <random>

using namespace QuantLib;

namespace {

const Date today(19, October, 2023);

struct Terms {
    Option::Type type;
    double strike, spot, volatility, rate, yield;
    int days;
};

struct Timing {
    double seconds = 0, prices = 0, checksum = 0;

    template <class Price> void add(int scenarios, Price price) {
        checksum += price(0);
        double sum = 0;
        const auto start = std::clock();
        for (int scenario = 1; scenario <= scenarios; ++scenario) {
            sum += price(scenario);
        }
        seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
        prices += std::isfinite(sum) ? scenarios : NAN;
    }
};

// The first scenario has no move, so that the sum of its prices shows that both sides priced the same instruments.
std::vector<double> factors(double deviation, unsigned seed) {
    std::mt19937 random(seed);
    std::normal_distribution<double> normal(0, deviation);
    std::vector<double> result(16385, 1);
    std::generate(result.begin() + 1, result.end(), [&] { return std::exp(normal(random)); });
    return result;
}

const auto spots = factors(0.015, 1), volatilities = factors(0.04, 2), shifts = factors(0.0006, 3);

Terms readTerms() {
    Terms terms;
    int sign;
    std::cin >> sign >> terms.strike >> terms.spot >> terms.volatility >> terms.rate >> terms.yield >> terms.days;
    terms.type = Option::Type(sign);
    return terms;
}

void european(Timing& timing) {
    const auto terms = readTerms();
    const double years = terms.days / 365.0;
    const double forward = terms.spot * std::exp((terms.rate - terms.yield) * years);
    const double deviation = terms.volatility * std::sqrt(years), discount = std::exp(-terms.rate * years);
    timing.add(4096, [&](int i) { return blackFormula(terms.type, terms.strike, forward * spots[i], deviation * volatilities[i], discount); });
}

void american(Timing& timing) {
    const auto terms = readTerms();
    const auto flat = [](double rate) { return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, rate, Actual365Fixed())); };
    const auto spot = ext::make_shared<SimpleQuote>(), volatility = ext::make_shared<SimpleQuote>();
    const auto surface = ext::make_shared<BlackConstantVol>(today, NullCalendar(), Handle<Quote>(volatility), Actual365Fixed());
    const auto process = ext::make_shared<BlackScholesMertonProcess>(
        Handle<Quote>(spot), flat(terms.yield), flat(terms.rate), Handle<BlackVolTermStructure>(surface));
    VanillaOption option(ext::make_shared<PlainVanillaPayoff>(terms.type, terms.strike), ext::make_shared<AmericanExercise>(today, today + terms.days));
    option.setPricingEngine(ext::make_shared<QdFpAmericanEngine>(process, QdFpAmericanEngine::fastScheme()));
    timing.add(16, [&](int i) {
        spot->setValue(terms.spot * spots[i]);
        volatility->setValue(terms.volatility * volatilities[i]);
        return option.NPV();
    });
}

void bond(Timing& timing, const std::vector<Date>& dates, const std::vector<Rate>& rates) {
    int days;
    double coupon, spread;
    std::cin >> days >> coupon >> spread;
    const auto shift = ext::make_shared<SimpleQuote>(0);
    const Handle<YieldTermStructure> zeros(ext::make_shared<ZeroCurve>(dates, rates, Actual365Fixed()));
    const Handle<YieldTermStructure> shifted(ext::make_shared<ZeroSpreadedTermStructure>(zeros, Handle<Quote>(shift)));
    const Schedule schedule(today - 1 * Years, today + days, 6 * Months, NullCalendar(), Unadjusted, Unadjusted, DateGeneration::Backward, true);
    FixedRateBond instrument(0, 1, schedule, {coupon}, ActualActual(ActualActual::ISMA), Unadjusted);
    instrument.setPricingEngine(ext::make_shared<DiscountingBondEngine>(shifted));
    timing.add(32, [&](int i) {
        shift->setValue(spread + shifts[i] - 1);
        return instrument.NPV();
    });
}

}

int main() {
    Settings::instance().evaluationDate() = today;
    Timing europeans, americans, bonds;
    std::vector<Date> dates;
    std::vector<Rate> rates;
    for (std::string kind; std::cin >> kind;) {
        if (kind == "European") {
            european(europeans);
        } else if (kind == "American") {
            american(americans);
        } else if (kind == "Bond") {
            bond(bonds, dates, rates);
        } else {
            int days;
            std::cin >> days >> rates.emplace_back();
            dates.push_back(today + days);
        }
    }

    std::cout.precision(12);
    for (const auto& timing : {europeans, americans, bonds}) {
        std::cout << timing.seconds / timing.prices << ' ' << timing.checksum << '\n';
    }
}
