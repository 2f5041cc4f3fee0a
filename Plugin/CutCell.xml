<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="KerfCutCellMesher" class="vtkCutCellMesher" label="Cut Cell Mesher">
      <Documentation short_help="Fill solids, layers or labels with a conforming volume mesh.">
        Meshes scenes, surfaces, horizons or an image with an octree whose cells are cut along the
        boundaries and interfaces of any number of materials. The first output is the volume mesh,
        which Save Data can write as an OpenFOAM case. The second is its boundary and interfaces.
      </Documentation>
      <InputProperty name="Input" command="AddInputConnection" clean_command="RemoveAllInputs"
                     multiple_input="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          Scenes, surfaces or one image. Each surface or block is a material, and the earlier one
          wins an overlap.
        </Documentation>
      </InputProperty>
      <InputProperty name="RefinementRegions" command="AddInputConnection"
                     clean_command="RemoveAllRefinementRegions" multiple_input="1" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          Optional: a box, a well path, a front or a scene. Cells that touch it reach Refinement
          Level.
        </Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>
      <OutputPort name="Mesh" index="0"/>
      <OutputPort name="Surface" index="1"/>

      <DoubleVectorProperty name="BaseCellSize" command="SetBaseCellSize"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The edge of the largest cells. 0 is a sixteenth of the geometry's longest side.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="CellAspect" command="SetCellAspect"
                            number_of_elements="3" default_values="1 1 1" panel_visibility="advanced">
        <Documentation>
          Multiplies the edge of a cell along x, y and z. Flat cells suit thin layers.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="BoundaryLevel" command="SetBoundaryLevel"
                         number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="0" max="8"/>
        <Documentation>
          Halvings of the cells that a boundary or an interface crosses. Each level makes about four
          times as many cells.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ExtraLevels" command="SetExtraLevels"
                         number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="0" max="5"/>
        <Documentation>
          Further halvings allowed at thin parts, narrow gaps, junctions and tight curvature.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="PatchLevels" command="AddPatchLevel"
                            clean_command="ClearPatchLevels" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 0"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of a patch's or a material's name and the Boundary Level that it gets instead.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch or material"/>
            <ComponentLabel component="1" label="Level"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="RefinementLevel" command="SetRefinementLevel"
                         number_of_elements="1" default_values="2" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="8"/>
        <Documentation>
          Halvings of the cells that touch the Refinement Regions. Change Input sets those.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="RefinementLevels" command="AddRefinementLevel"
                         clean_command="ClearRefinementLevels" repeat_command="1"
                         number_of_elements_per_command="1" panel_visibility="advanced">
        <Documentation>
          One level for each of the Refinement Regions. With none, all have Refinement Level.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="DistanceLevels" command="AddDistanceLevel"
                            clean_command="ClearDistanceLevels" repeat_command="1"
                            number_of_elements_per_command="2"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of a distance from the geometry and the level that cells within it reach.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Distance"/>
            <ComponentLabel component="1" label="Level"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="CellsBetweenLevels" command="SetCellsBetweenLevels"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1" max="8"/>
        <Documentation>
          The least number of cells of each level before the next coarser one.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Region" command="SetRegion" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Inside"/>
          <Entry value="1" text="Outside"/>
          <Entry value="2" text="Both"/>
        </EnumerationDomain>
        <Documentation>
          What to mesh: the materials, the space around them as far as Bounds, or both.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SurfaceRole" command="SetSurfaceRole"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Solids"/>
          <Entry value="1" text="Horizons"/>
          <Entry value="2" text="Walls"/>
        </EnumerationDomain>
        <Documentation>
          Solids: each surface encloses a material. Horizons: material k lies between inputs k and
          k + 1, and the earlier cuts off the later. Walls: each enclosed space is a material.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BoundsAreWalls" command="SetBoundsAreWalls"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>The sides of Bounds close rooms too.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="SurfaceRole" value="2"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="KeepPoints" command="AddKeepPoint" clean_command="ClearKeepPoints"
                            repeat_command="1" number_of_elements_per_command="3"
                            panel_visibility="advanced">
        <Documentation>
          With any point here, only the connected regions that hold one are meshed, whatever Region
          says. A region goes on through face zones and sliding pairs.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="x"/>
            <ComponentLabel component="1" label="y"/>
            <ComponentLabel component="2" label="z"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>
      <StringVectorProperty name="KeepPointNames" command="AddKeepPointName"
                            clean_command="ClearKeepPointNames" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <Documentation>
          For each of the Keep Points, a new name for the material that it lies in. A solver gets it
          as the name of a cell zone.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="EmptyAxis" command="SetEmptyAxis"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="X"/>
          <Entry value="2" text="Y"/>
          <Entry value="3" text="Z"/>
        </EnumerationDomain>
        <Documentation>
          Makes a plane mesh, one cell thick along this axis. The input may then be plane outlines.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Periodic" command="SetPeriodic" number_of_elements="3"
                         default_values="0 0 0" panel_visibility="advanced">
        <Documentation>
          1 for each of x, y and z along which the opposite sides of the box match face for face,
          and are cyclic patches.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Thresholds" command="AddThreshold" clean_command="ClearThresholds"
                            repeat_command="1" number_of_elements_per_command="1">
        <Documentation>
          For a scalar image, the values that separate materials. With none, its values are labels,
          and 0 is the outside.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="InputDataTypeDecorator" name="vtkImageData"
                                   mode="visibility"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Bounds" command="SetBounds"
                            number_of_elements="6" default_values="0 0 0 0 0 0">
        <Documentation>
          The box to fill exactly, as the least and greatest x, y and z; cells stretch to fit. All 0
          is a box around the geometry.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="NameLids" command="SetNameLids"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Each lid over an open end is a patch of its own: lid1, lid2 and so on, the largest first.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="PatchRenames" command="AddPatchRename"
                            clean_command="ClearPatchRenames" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 2"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of an old and a new name. Several patches may get one name, and the other tables
          use the new names. An old name may hold * and ?, or be that of a material or a file.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch"/>
            <ComponentLabel component="1" label="New name"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="PatchTypes" command="AddPatchType"
                            clean_command="ClearPatchTypes" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 2"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of a name and a type: wall, patch, symmetry, symmetryPlane, empty, baffle, internal
          (a face zone) or cyclicAMI (a sliding pair).
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch"/>
            <ComponentLabel component="1" label="Type"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="PatchGroups" command="AddPatchGroup"
                            clean_command="ClearPatchGroups" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 2"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of a name and the group in which a solver finds that patch.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch"/>
            <ComponentLabel component="1" label="Group"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <IntVectorProperty name="Layers" command="SetLayers" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" max="40"/>
        <Documentation>The number of prism layers on every wall and baffle.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="PatchLayers" command="AddPatchLayers"
                            clean_command="ClearPatchLayers" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 0"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of a patch's or a material's name and the number of layers that it gets instead.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch or material"/>
            <ComponentLabel component="1" label="Layers"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="FirstLayerHeight" command="SetFirstLayerHeight"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The height of the layer at the wall. 0 makes the layers half a wall cell thick in all.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="YPlus"
                                   value="0"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="YPlus" command="SetYPlus" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Unless 0, the first height is such that the centres of the cells at the wall get about
          this y+ in the flow below. The summary gives that height.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FlowSpeed" command="SetFlowSpeed" number_of_elements="1"
                            default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The speed of the flow away from the wall.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="YPlus"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FlowLength" command="SetFlowLength" number_of_elements="1"
                            default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The length of the body along the flow.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="YPlus"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Viscosity" command="SetViscosity" number_of_elements="1"
                            default_values="1.5e-5">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The kinematic viscosity. The default is air's, in SI units.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="YPlus"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="LayerGrowth" command="SetLayerGrowth"
                            number_of_elements="1" default_values="1.2">
        <DoubleRangeDomain name="range" min="1" max="2"/>
        <Documentation>The height of each layer over that of the one before.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="SharpFeatures" command="SetSharpFeatures"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Keep creases and corners.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="FeatureAngle" command="SetFeatureAngle"
                            number_of_elements="1" default_values="25" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="180"/>
        <Documentation>Faces whose normals differ by more degrees meet in a crease.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="SharpFeatures" value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MaxNonOrthogonality" command="SetMaxNonOrthogonality"
                            number_of_elements="1" default_values="65" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="90"/>
        <Documentation>
          The most degrees between a face's normal and the line that joins its cells' centres. A
          low limit costs detail of the geometry. In stretched cells it is only an aim.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MaxSkewness" command="SetMaxSkewness"
                            number_of_elements="1" default_values="3.5" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="4"/>
        <Documentation>
          The most by which the line between two cells' centres may miss the centre of their face,
          as OpenFOAM measures it. Its checkMesh allows 4.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MinVolumeFraction" command="SetMinVolumeFraction"
                            number_of_elements="1" default_values="0.01" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          A cell with less than this fraction of its uncut volume is merged into a neighbour of its
          material, where the two limits allow. 0 keeps the plain cut cells of the published method,
          which a solver may not accept.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="CellShapes" command="SetCellShapes"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Polyhedra"/>
          <Entry value="1" text="Decomposed"/>
        </EnumerationDomain>
        <Documentation>
          Decomposed splits each polyhedron into pyramids and tetrahedra, for solvers that take
          standard cells alone, and for Cell Size and Integrate Variables, which misjudge concave
          polyhedra.
        </Documentation>
      </IntVectorProperty>
      <IdTypeVectorProperty name="MaxCells" command="SetMaxCells" number_of_elements="1"
                            default_values="30000000" panel_visibility="advanced">
        <Documentation>
          A mesh of more cells is refused at once. A million cells take about 0.7 GB.
        </Documentation>
      </IdTypeVectorProperty>

      <PropertyGroup label="What to Mesh">
        <Property name="Region"/>
        <Property name="SurfaceRole"/>
        <Property name="BoundsAreWalls"/>
        <Property name="Thresholds"/>
        <Property name="KeepPoints"/>
        <Property name="KeepPointNames"/>
        <Property name="EmptyAxis"/>
        <Property name="Periodic"/>
      </PropertyGroup>
      <PropertyGroup label="Bounds" panel_widget="KerfBounds">
        <Property name="Bounds" function="Box"/>
      </PropertyGroup>
      <PropertyGroup label="Cell Sizes">
        <Property name="BaseCellSize"/>
        <Property name="CellAspect"/>
        <Property name="BoundaryLevel"/>
        <Property name="ExtraLevels"/>
        <Property name="PatchLevels"/>
        <Property name="RefinementLevel"/>
        <Property name="RefinementLevels"/>
        <Property name="DistanceLevels"/>
        <Property name="CellsBetweenLevels"/>
        <Property name="MaxCells"/>
      </PropertyGroup>
      <PropertyGroup label="Patches">
        <Property name="NameLids"/>
        <Property name="PatchRenames"/>
        <Property name="PatchTypes"/>
        <Property name="PatchGroups"/>
      </PropertyGroup>
      <PropertyGroup label="Boundary Layers">
        <Property name="Layers"/>
        <Property name="PatchLayers"/>
        <Property name="FirstLayerHeight"/>
        <Property name="YPlus"/>
        <Property name="FlowSpeed"/>
        <Property name="FlowLength"/>
        <Property name="Viscosity"/>
        <Property name="LayerGrowth"/>
      </PropertyGroup>
      <PropertyGroup label="Cell Quality">
        <Property name="SharpFeatures"/>
        <Property name="FeatureAngle"/>
        <Property name="MaxNonOrthogonality"/>
        <Property name="MaxSkewness"/>
        <Property name="MinVolumeFraction"/>
        <Property name="CellShapes"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/CutCellMesher.svg"/>
        <RepresentationType view="RenderView" port="0" type="Surface With Edges"/>
        <RepresentationType view="RenderView" port="1" type="Surface With Edges"/>
        <View type="None" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
