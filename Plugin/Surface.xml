<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="KerfFunctionalTriangulator" class="vtkFunctionalTriangulator"
                 label="Functional Triangulator">
      <Documentation short_help="Turn a scene into closed, even triangle meshes.">
        Gives each material of a scene a closed surface of nearly equilateral triangles, with
        sharp creases and corners. The arrays Deviation and NormalDeviation show the error.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <InputArrayDomain name="scene" attribute_type="field"/>
        <Documentation>A Functional Scene, or a .kerf file.</Documentation>
      </InputProperty>
      <IntVectorProperty name="QuadtreeLevels" command="SetQuadtreeLevels"
                         number_of_elements="1" default_values="6">
        <IntRangeDomain name="range" min="1" max="12"/>
        <Documentation>
          There are 2^n rays along the longest side of the scene's bounds. Each level makes four
          times as many triangles.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RayLevels" command="SetRayLevels"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="24"/>
        <Documentation>
          Halvings along a ray before a root is polished. A wall thinner than the longest side /
          2^n may be missed. 0 is Quadtree Levels + 4.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   values="0 1 2 3 4"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Stage" command="SetStage"
                         number_of_elements="1" default_values="5">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Points"/>
          <Entry value="1" text="Quads"/>
          <Entry value="2" text="Filled"/>
          <Entry value="3" text="Refined"/>
          <Entry value="4" text="Faired"/>
          <Entry value="5" text="Final"/>
        </EnumerationDomain>
        <Documentation>
          The step of the method to stop after. From Filled on the surface is closed; Final is
          uniform and has sharp creases.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="HoleWeight" command="SetHoleWeight"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Area"/>
          <Entry value="1" text="EdgeLength"/>
          <Entry value="2" text="Dihedral"/>
        </EnumerationDomain>
        <Documentation>
          What the triangles that fill a hole keep least: their area, the length of their edges,
          or the largest angle between neighbours and then the area.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   values="2 3 4"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="FairingWeights" command="SetFairingWeights"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Uniform"/>
          <Entry value="1" text="EdgeLength"/>
          <Entry value="2" text="Curvature"/>
          <Entry value="3" text="Published"/>
        </EnumerationDomain>
        <Documentation>
          How a point weighs its neighbours in fairing: alike, or by the inverse length of the
          edge. Curvature starts like Uniform and then evens out the mean curvature, which
          restores a sphere. Published weighs by the length of the edge, as the paper does.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   value="4"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="EdgeLength" command="SetEdgeLength"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The length that the final mesh's edges aim at. 0 is the spacing of the rays. With a Max
          Deviation it is the length on flat faces, and 0 is an eighth of the scene.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   value="5"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MaxDeviation" command="SetMaxDeviation"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Above 0, edge lengths follow the curvature, so that no triangle is farther than this
          from the true surface. Flat faces then need few triangles.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   value="5"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="SharpFeatures" command="SetSharpFeatures"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Put edges along creases, and points at corners.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   value="5"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="FeatureAngle" command="SetFeatureAngle"
                            number_of_elements="1" default_values="25" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>
          Two faces meet in a crease where their normals differ by more than this many degrees.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Stage"
                                   value="5"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="SharpFeatures"
                                   value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <PropertyGroup label="Rays">
        <Property name="QuadtreeLevels"/>
        <Property name="RayLevels"/>
      </PropertyGroup>
      <PropertyGroup label="Method">
        <Property name="Stage"/>
        <Property name="HoleWeight"/>
        <Property name="FairingWeights"/>
      </PropertyGroup>
      <PropertyGroup label="Final Mesh">
        <Property name="EdgeLength"/>
        <Property name="MaxDeviation"/>
        <Property name="SharpFeatures"/>
        <Property name="FeatureAngle"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/FunctionalTriangulator.svg"/>
        <RepresentationType type="Surface With Edges"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="KerfHoleFiller" class="vtkHoleFiller" label="Hole Filler">
      <Documentation short_help="Close the holes of a surface with smooth patches.">
        Closes the holes of a surface with patches that match its density and curvature. The
        cell array IsPatch marks them. The input's points, cells and arrays stay as they are.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>Any surface of polygons or strips.</Documentation>
      </InputProperty>
      <IntVectorProperty name="Holes" command="SetHoles" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="All"/>
        </EnumerationDomain>
        <Documentation>
          Auto joins nested rims by a ring, and leaves a rim open if its lid would lie on the
          surface itself, as at the outer edge of a washer. All gives every rim a lid.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MaxHoleSize" command="SetMaxHoleSize"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Holes of a greater diameter, in the units of the input, stay open. 0 fills all.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="HoleWeight" command="SetHoleWeight"
                         number_of_elements="1" default_values="2" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Area"/>
          <Entry value="1" text="EdgeLength"/>
          <Entry value="2" text="Dihedral"/>
        </EnumerationDomain>
        <Documentation>
          What the triangles that fill a hole keep least: their area, the length of their edges,
          or the largest angle between neighbours and then the area.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Refine" command="SetRefine"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Give each patch points of its own, as dense as those round it.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Fair" command="SetFair"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Move those points so that the patch continues the surface without a kink.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Refine"
                                   value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="FairingWeights" command="SetFairingWeights"
                         number_of_elements="1" default_values="2" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Uniform"/>
          <Entry value="1" text="EdgeLength"/>
          <Entry value="2" text="Curvature"/>
          <Entry value="3" text="Published"/>
        </EnumerationDomain>
        <Documentation>
          How a point weighs its neighbours in fairing: alike, or by the inverse length of the
          edge. Curvature starts like Uniform and then evens out the mean curvature, which
          restores a sphere. Published weighs by the length of the edge, as the paper does.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Refine"
                                   value="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Fair"
                                   value="1"/>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="Holes">
        <Property name="Holes"/>
        <Property name="MaxHoleSize"/>
        <Property name="HoleWeight"/>
      </PropertyGroup>
      <PropertyGroup label="Patches">
        <Property name="Refine"/>
        <Property name="Fair"/>
        <Property name="FairingWeights"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/HoleFiller.svg"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="writers">
    <WriterProxy name="KerfAseWriter" class="vtkAseWriter" label="ASE Writer"
                 supports_parallel="1">
      <Documentation short_help="Write 3ds Max's ASCII format.">
        Writes a surface as triangles, with an object for each material or patch. An input
        without polygons is written as points.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>The surface or points to write.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .ase file.</Documentation>
      </StringVectorProperty>
      <Hints>
        <WriterFactory extensions="ase" file_description="3ds Max ASCII Files"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
