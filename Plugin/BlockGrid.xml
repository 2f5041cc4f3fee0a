<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="KerfGridBoundaryReader" class="vtkGridBoundaryReader"
                 label="Grid Boundary Reader">
      <Documentation short_help="Read the boundary of a block-structured grid.">
        Reads rows of x y i j [r], with a blank line between curves, or gridgen's rows of x y
        [turn]. Block Grid Generator fills the domain within them.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The boundary file to read.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="XColumn" command="SetXColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The column of x, by its name or by its number from 1. Empty: by the header, or else
          the first column.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="YColumn" command="SetYColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The column of y, by its name or by its number from 1. Empty: by the header, or else
          the second column.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="IColumn" command="SetIColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The column of i, by its name or by its number from 1. Empty: by the header, or else
          the third column.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="JColumn" command="SetJColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The column of j, by its name or by its number from 1. Empty: by the header, or else
          the fourth column.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="xyij xy" filename_patterns="xy.*"
                       file_description="Kerf grid boundaries"/>
      </Hints>
    </SourceProxy>
    <SourceProxy name="KerfAirfoilReader" class="vtkAirfoilReader"
                 label="Airfoil Reader">
      <Documentation short_help="Read the outline of an airfoil.">
        Reads an airfoil in Selig's or Lednicer's order, told apart by content, as a closed
        polyline. Airfoil Domain makes the boundary of a grid around it.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The airfoil file to read.</Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="dat DAT" file_description="Kerf airfoils"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="filters">
    <SourceProxy name="KerfAirfoilDomain" class="vtkAirfoilDomain"
                 label="Airfoil Domain">
      <Documentation short_help="Make the boundary of an O or C grid around an airfoil.">
        Spreads nodes around an airfoil, closer at its nose and tail, and adds the cut and the far
        field. Block Grid Generator fills the result.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>
          One closed outline in a plane of constant z, with its tail towards +x.
        </Documentation>
      </InputProperty>
      <IntVectorProperty name="Topology" command="SetTopology" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="0" text="O"/>
          <Entry value="1" text="C"/>
        </EnumerationDomain>
        <Documentation>
          The lines of an O grid close around the tail. Those of a C grid run on along the wake,
          which suits a sharp tail.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="FarField" command="SetFarField" number_of_elements="1"
                            default_values="15">
        <DoubleRangeDomain name="range" min="1"/>
        <Documentation>The distance to the outer boundary, in chords.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="SurfaceCells" command="SetSurfaceCells" number_of_elements="1"
                         default_values="192">
        <IntRangeDomain name="range" min="8"/>
        <Documentation>The number of cells around the airfoil.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="NormalCells" command="SetNormalCells" number_of_elements="1"
                         default_values="64">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The number of cells from the wall to the outer boundary.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="WakeCells" command="SetWakeCells" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The number of cells along the wake. 0 is a quarter of Surface Cells.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Topology" value="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="FirstCellHeight" command="SetFirstCellHeight" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The height of the cells on the wall, in the outline's units. The others grow from it at a
          constant rate. 0 is the chord / 10,000.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Spline" command="SetSpline" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Lays the wall on a cubic spline through the outline's points, broken at its corners. If
          this is off, the wall is straight between them.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BaseCells" command="SetBaseCells" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          How many of the Surface Cells lie across a blunt base: 2 or more, or 0 for automatic. The
          cells beside the base grow from that size.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MinTailGap" command="SetMinTailGap" number_of_elements="1"
                            default_values="2e-5" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          In chords. A tail with a smaller gap is closed for a C grid. For an O grid, whose cells
          would be flat at a point, it is opened to this gap. Each surface moves by at most half of
          it. 0 leaves the tail as it is.
        </Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Domain">
        <Property name="Topology"/>
        <Property name="FarField"/>
        <Property name="Spline"/>
        <Property name="MinTailGap"/>
      </PropertyGroup>
      <PropertyGroup label="Cells">
        <Property name="SurfaceCells"/>
        <Property name="NormalCells"/>
        <Property name="WakeCells"/>
        <Property name="BaseCells"/>
        <Property name="FirstCellHeight"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/AirfoilDomain.svg"/>
      </Hints>
    </SourceProxy>
    <SourceProxy name="KerfBlockGridGenerator" class="vtkBlockGridGenerator"
                 label="Block Grid Generator">
      <Documentation short_help="Fill a plane boundary with structured blocks that never fold.">
        Finds the cuts, slits and blocks of a plane domain from its boundary alone, and fills them
        with a smooth grid in which no cell is folded. The first output is the structured blocks.
        The second is one unstructured grid, with the cuts welded.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
          <DataType value="vtkUnstructuredGrid"/>
          <DataType value="vtkTable"/>
        </DataTypeDomain>
        <Documentation>
          Curves from Grid Boundary Reader or Airfoil Domain, a table with the columns x, y and
          perhaps i, j, r or turn, or a plain outline. It must lie in a plane of constant z.
        </Documentation>
      </InputProperty>
      <OutputPort name="Blocks" index="0"/>
      <OutputPort name="Welded" index="1"/>
      <DoubleVectorProperty name="CellSize" command="SetCellSize" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The edge of a cell, where the input has no indices. 0 gives about 10,000 cells, or more in
          a narrow domain.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="CellCounts" command="SetCellCounts" number_of_elements="2"
                         default_values="0 0">
        <IntRangeDomain name="range" min="0 0"/>
        <Documentation>
          For an outline with marked corners: the exact number of cells that i and j span. The side
          that follows the first mark runs along i. Where a number is 0, Cell Size decides.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Splitting" command="SetSplitting" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Fewest"/>
          <Entry value="1" text="Published"/>
        </EnumerationDomain>
        <Documentation>
          Fewest draws one line of constant i from each concave corner. Published draws lines in both
          index directions, as the MOPS-2A method does, and splits a block again where its initial
          grid folds.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Smoothing" command="SetSmoothing" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="Optimal"/>
        </EnumerationDomain>
        <Documentation>
          Optimal makes the lines smooth and nearly orthogonal, and keeps the boundary's spacing.
          None gives the initial grid, which has no fold either.
        </Documentation>
      </IntVectorProperty>
      <IdTypeVectorProperty name="MaxCells" command="SetMaxCells" number_of_elements="1"
                            default_values="20000000" panel_visibility="advanced">
        <Documentation>
          A grid with more cells is refused before it is made. Smoothing takes about 1.3 GB for a
          million cells in the plane.
        </Documentation>
      </IdTypeVectorProperty>
      <IntVectorProperty name="Mirror" command="SetMirror" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="X Axis"/>
          <Entry value="2" text="Y Axis"/>
          <Entry value="3" text="Both Axes"/>
        </EnumerationDomain>
        <Documentation>
          Adds the reflection of the grid in an axis. The domain must lie on one side of it.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Sweep" command="SetSweep" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="Extrude"/>
          <Entry value="2" text="Revolve"/>
        </EnumerationDomain>
        <Documentation>
          Makes a solid grid, by moving the plane one along +z or turning it about an axis.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SweepCells" command="SetSweepCells" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The number of cells along the sweep. 0 is one for an extrusion, and one for each 10
          degrees of a revolution.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Sweep" value="0" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="Depth" command="SetDepth" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The whole depth of the extrusion. 0 makes the cells about as deep as they are wide.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Sweep" value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="RevolveAxis" command="SetRevolveAxis" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="X Axis"/>
          <Entry value="1" text="Y Axis"/>
        </EnumerationDomain>
        <Documentation>
          The axis to turn about. The domain may touch it, but not cross it.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Sweep" value="2"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="RevolveAngle" command="SetRevolveAngle" number_of_elements="1"
                            default_values="360">
        <DoubleRangeDomain name="range" min="0" max="360"/>
        <Documentation>How far to turn, in degrees. At 360 the grid closes.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Sweep" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <StringVectorProperty name="PatchRenames" command="AddPatchRename"
                            clean_command="ClearPatchRenames" repeat_command="1"
                            number_of_elements_per_command="2" element_types="2 2"
                            panel_visibility="advanced">
        <Documentation>
          Pairs of an old and a new name. The patches are imin to kmax, after the sides of the blocks,
          and baffle. Names may hold * and ?, and several patches may get one name.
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
          Pairs of a patch's new name and its type: wall, patch, symmetry, symmetryPlane, empty or
          baffle, or cyclic or cyclicAMI for two opposite sides.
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
          Pairs of a patch's new name and its group. In a format without groups, the group is the name
          of the boundary.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Patch"/>
            <ComponentLabel component="1" label="Group"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>
      <PropertyGroup label="Grid">
        <Property name="CellSize"/>
        <Property name="CellCounts"/>
        <Property name="Smoothing"/>
        <Property name="Splitting"/>
        <Property name="MaxCells"/>
      </PropertyGroup>
      <PropertyGroup label="Mirror and Sweep">
        <Property name="Mirror"/>
        <Property name="Sweep"/>
        <Property name="SweepCells"/>
        <Property name="Depth"/>
        <Property name="RevolveAxis"/>
        <Property name="RevolveAngle"/>
      </PropertyGroup>
      <PropertyGroup label="Patches">
        <Property name="PatchRenames"/>
        <Property name="PatchTypes"/>
        <Property name="PatchGroups"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/BlockGridGenerator.svg"/>
        <RepresentationType view="RenderView" port="0" type="Surface With Edges"/>
        <RepresentationType view="RenderView" port="1" type="Surface With Edges"/>
        <View type="None" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="writers">
    <WriterProxy name="KerfPlot3dGridWriter" class="vtkBlockGridWriter"
                 label="Plot3D Grid Writer" supports_parallel="1">
      <Documentation short_help="Write structured blocks as a Plot3D grid.">
        Writes a multi-grid Plot3D file of three dimensions, in doubles and without blanking. Beside
        x.p3d it writes x.connections.txt, which lists the sides that blocks share.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>One structured grid, or blocks of them.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <Documentation>The grid file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="FileType" command="SetFileType" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="1" text="Ascii"/>
          <Entry value="2" text="Binary"/>
        </EnumerationDomain>
        <Documentation>
          Binary files hold little-endian Fortran records. Both kinds keep every bit of a
          coordinate.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="p3d" file_description="Plot3D grid"/>
      </Hints>
    </WriterProxy>
    <!-- Of the writers for an extension, scripts get the first by name. This precedes CGNSWriter. -->
    <WriterProxy name="BlockGridCgnsWriter" class="vtkBlockGridWriter"
                 label="Block Grid CGNS Writer" supports_parallel="1">
      <Documentation short_help="Write structured blocks and their connections as CGNS.">
        Writes each block as a structured zone, with its arrays, its boundary conditions, and the
        one-to-one connections to its neighbours.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_required="1">
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>Blocks of structured grids.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <Documentation>The CGNS file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="FileType" command="SetFileType" number_of_elements="1"
                         default_values="3" panel_visibility="never">
        <Documentation>Selects CGNS among the formats of the class.</Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="cgns" file_description="CGNS blocks with connections"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
