#include "Readers/Step/Step.h"
#include "Readers/Step/ChildProcess.h"
#include "Testing/Unit/InputErrors.h"

#include <unistd.h>

namespace kerf
{
namespace
{

using testing::ElementsAre;

/// An assembly in millimetres, with two copies of a tetrahedron whose legs are 6 cm long. The
/// second is turned by a quarter about z, and moved by 100 mm along x.
const std::string twoWedges = R"(ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');
#2=PRODUCT_CONTEXT('',#1,'');
#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));
#5=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#6=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#7=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#6))REPRESENTATION_CONTEXT('',''));
#8=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#5,#6))REPRESENTATION_CONTEXT('',''));
#10=CARTESIAN_POINT('',(0.,0.,0.));#11=CARTESIAN_POINT('',(6.,0.,0.));
#12=CARTESIAN_POINT('',(0.,6.,0.));#13=CARTESIAN_POINT('',(0.,0.,6.));
#14=DIRECTION('',(0.,0.,-1.));#15=DIRECTION('',(0.,-1.,0.));
#16=DIRECTION('',(-1.,0.,0.));#17=DIRECTION('',(1.,1.,1.));
#20=POLY_LOOP('',(#10,#12,#11));#21=FACE_OUTER_BOUND('',#20,.T.);
#22=AXIS2_PLACEMENT_3D('',#10,#14,$);#23=PLANE('',#22);#24=FACE_SURFACE('D\X2\00FC\X0\se',(#21),#23,.T.);
#25=POLY_LOOP('',(#10,#11,#13));#26=FACE_OUTER_BOUND('',#25,.T.);
#27=AXIS2_PLACEMENT_3D('',#10,#15,$);#28=PLANE('',#27);#29=FACE_SURFACE('NONE',(#26),#28,.T.);
#30=POLY_LOOP('',(#10,#13,#12));#31=FACE_OUTER_BOUND('',#30,.T.);
#32=AXIS2_PLACEMENT_3D('',#10,#16,$);#33=PLANE('',#32);#34=FACE_SURFACE('',(#31),#33,.T.);
#35=POLY_LOOP('',(#11,#12,#13));#36=FACE_OUTER_BOUND('',#35,.T.);
#37=AXIS2_PLACEMENT_3D('',#11,#17,$);#38=PLANE('',#37);#39=FACE_SURFACE('',(#36),#38,.T.);
#40=CLOSED_SHELL('',(#24,#29,#34,#39));#41=FACETED_BREP('Body1',#40);
#42=AXIS2_PLACEMENT_3D('',#10,$,$);#43=FACETED_BREP_SHAPE_REPRESENTATION('',(#42,#41),#7);
#44=PRODUCT('wedge','wedge','',(#2));#45=PRODUCT_DEFINITION_FORMATION('','',#44);
#46=PRODUCT_DEFINITION('','',#45,#3);#47=PRODUCT_DEFINITION_SHAPE('','',#46);
#48=SHAPE_DEFINITION_REPRESENTATION(#47,#43);
#50=AXIS2_PLACEMENT_3D('',#10,$,$);#51=CARTESIAN_POINT('',(100.,0.,0.));
#52=DIRECTION('',(0.,0.,1.));#53=DIRECTION('',(0.,1.,0.));#54=AXIS2_PLACEMENT_3D('',#51,#52,#53);
#55=SHAPE_REPRESENTATION('',(#50,#54),#8);
#56=PRODUCT('pair','pair','',(#2));#57=PRODUCT_DEFINITION_FORMATION('','',#56);
#58=PRODUCT_DEFINITION('','',#57,#3);#59=PRODUCT_DEFINITION_SHAPE('','',#58);
#60=SHAPE_DEFINITION_REPRESENTATION(#59,#55);
#61=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','','',#58,#46,$);#62=PRODUCT_DEFINITION_SHAPE('','',#61);
#63=ITEM_DEFINED_TRANSFORMATION('','',#42,#50);#65=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#64,#62);
#64=(REPRESENTATION_RELATIONSHIP('','',#43,#55)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#63)
SHAPE_REPRESENTATION_RELATIONSHIP());
#71=NEXT_ASSEMBLY_USAGE_OCCURRENCE('2','','',#58,#46,$);#72=PRODUCT_DEFINITION_SHAPE('','',#71);
#73=ITEM_DEFINED_TRANSFORMATION('','',#42,#54);#75=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#74,#72);
#74=(REPRESENTATION_RELATIONSHIP('','',#43,#55)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#73)
SHAPE_REPRESENTATION_RELATIONSHIP());
ENDSEC;
END-ISO-10303-21;
)";

} // namespace

class Step : public testing::Test
{
protected:
  void SetUp() override
  {
#ifndef KERF_WITH_STEP
    EXPECT_THAT([&] { modelOf(twoWedges); }, refusesWith("KERF_WITH_STEP"));
    GTEST_SKIP() << "Kerf was built without STEP";
#endif
  }

  StepModel modelOf(const std::string& text, const StepOptions& options = {})
  {
    return parseStep(text, "a.step", options, m_progress);
  }

  static std::string edited(const std::string& from, const std::string& to)
  {
    return std::string(twoWedges).replace(twoWedges.find(from), from.size(), to);
  }

  Progress m_progress;
};

namespace
{

std::pair<double, Box> volumeAndBoxOf(const StepModel& model, int solid)
{
  double volume = 0.0;
  Box box;
  for (std::size_t k = 0; k < model.solids.size(); ++k)
  {
    const auto corner = [&](int at) { return model.soup.points[model.soup.triangles[k][at]]; };
    if (model.solids[k] == solid)
    {
      volume += corner(0).dot(corner(1).cross(corner(2))) / 6;
      box.extend(corner(0)).extend(corner(1)).extend(corner(2));
    }
  }
  return {volume, box};
}

} // namespace

TEST_F(Step, CopiesOfAPartArePlacedAndNamed)
{
  const StepModel model = modelOf(twoWedges);
  EXPECT_THAT(m_progress.warnings(), testing::IsEmpty());
  EXPECT_THAT(model.solidNames, ElementsAre("wedge_1", "wedge_2"));
  EXPECT_THAT(model.soup.patchNames, testing::UnorderedElementsAre("Düse", "wedge_1", "wedge_2"));
  EXPECT_EQ(model.soup.points.size(), 8);
  EXPECT_EQ(model.unit, "mm");
  const auto [volume, box] = volumeAndBoxOf(model, 1);
  EXPECT_NEAR(volume, 36000, 1e-6);
  EXPECT_TRUE(box.isApprox(Box(Vec3(40, 0, 0), Vec3(100, 60, 60))));
  EXPECT_NEAR(volumeAndBoxOf(model, 0).first, 36000, 1e-6);
}

TEST_F(Step, UnitsAreHonoured)
{
  EXPECT_NEAR(volumeAndBoxOf(modelOf(twoWedges, {LengthUnit::Meter}), 0).first, 36e-6, 1e-15);
  const std::string inInches =
    edited("#5=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));",
           "#5=(CONVERSION_BASED_UNIT('INCH',#9)LENGTH_UNIT()NAMED_UNIT(#18));"
           "#9=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.54),#4);"
           "#18=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);");
  const StepModel model = modelOf(inInches);
  EXPECT_EQ(model.unit, "in");
  EXPECT_TRUE(volumeAndBoxOf(model, 1).second.max().isApprox(Vec3(100, 6 / 2.54, 6 / 2.54)));
  EXPECT_NEAR(volumeAndBoxOf(modelOf(inInches, {LengthUnit::Millimeter}), 1).second.max().x(), 2540,
              1e-9);
}

TEST_F(Step, DamageIsNamed)
{
  EXPECT_THAT([&] { modelOf(twoWedges.substr(0, 2000)); }, refusesWith("cut short"));
  EXPECT_THAT([&] { modelOf("solid a"); }, refusesWith("not a STEP file"));
  EXPECT_THAT([&] { modelOf(edited("(6.,0.,0.)", "(6.,'x',0.)")); }, refusesWith("#11 is damaged"));
  EXPECT_THAT([&] { modelOf(edited("#24,#29", "#24,#99")); }, refusesWith("damaged"));
  EXPECT_THAT([&] { modelOf(edited("#42,#54", "#42,#51")); }, refusesWith("damaged"));
  EXPECT_THAT([&] { modelOf(twoWedges, {.tolerance = 1e-9}); }, refusesWith("too fine"));
}

TEST_F(Step, AMissingFaceIsSaid)
{
  modelOf(edited("#24,#29", "#24"));
  EXPECT_THAT(m_progress.warnings(), testing::Contains(testing::HasSubstr("left out: 1")));
}

TEST_F(Step, ASkippedEntityIsSaid)
{
  modelOf(edited("#75=CONTEXT", "#75=)CONTEXT"));
  modelOf(edited("#54=AXIS2_PLACEMENT_3D('',#51,#52,#53);", ""));
  EXPECT_THAT(m_progress.warnings(),
              testing::Contains(testing::HasSubstr("may be missing")).Times(2));
}

TEST(ChildProcess, ACrashIsAnErrorAndAnAbortEndsIt)
{
  Progress progress;
  EXPECT_EQ(runInChildProcess([] { return std::string(1 << 20, 'a'); }, 9, "it", progress).size(),
            1 << 20);
  const auto crash = []() -> std::string { std::abort(); };
  EXPECT_THAT([&] { runInChildProcess(crash, 9, "it", progress); }, refusesWith("it crashed"));
  Progress impatient([](double) { return false; });
  const auto wait = [] { return std::to_string(pause()); };
  EXPECT_THROW(runInChildProcess(wait, 9, "it", impatient), Aborted);
}

} // namespace kerf
