<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="KerfPolygonBoolean" class="vtkPolygonBoolean" label="Polygon Boolean">
      <Documentation short_help="Unite, intersect or subtract regions in a plane.">
        Gives the union, intersection, difference or xor of two regions in any one plane, such as
        two slices or two map layers. Without a Clip, a union dissolves the Input. The result is
        always valid, and can be fed back in.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
          <DataType value="vtkUnstructuredGrid"/>
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>
          Polygons, closed polylines, or loose segments that chain into loops, as Slice makes them.
        </Documentation>
      </InputProperty>
      <InputProperty name="Clip" command="SetClipConnection" null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
          <DataType value="vtkUnstructuredGrid"/>
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>
          The second region, in the same plane as the Input. It may be left out.
        </Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>
      <IntVectorProperty name="Operation" command="SetOperation" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Union"/>
          <Entry value="1" text="Intersection"/>
          <Entry value="2" text="Difference"/>
          <Entry value="3" text="Xor"/>
        </EnumerationDomain>
        <Documentation>
          What to keep: all that is in either region, in both, in the Input alone, or in just one.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="FillRule" command="SetFillRule" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="NonZero"/>
          <Entry value="2" text="EvenOdd"/>
          <Entry value="3" text="Positive"/>
          <Entry value="4" text="Negative"/>
        </EnumerationDomain>
        <Documentation>
          What is inside where the rings of one operand overlap. Auto unites polygon cells whatever
          their direction, and makes a hole of a loop of lines within another. The other rules go by
          how often all the rings wind counter-clockwise around a place.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="InputIsLines" command="SetInputIsLines" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          The Input holds paths, such as roads or contour lines, which need not close. An
          Intersection keeps their parts inside the Clip or on its edge, and any other operation
          keeps the rest.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PassPointArrays" command="SetPassPointArrays" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Carries the point arrays of both inputs, such as heights, and interpolates them at new
          points.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputAs" command="SetOutputAs" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Filled"/>
          <Entry value="1" text="Contours"/>
        </EnumerationDomain>
        <Documentation>
          Triangles, which ParaView draws and measures rightly, or closed polylines: shells run
          counter-clockwise and holes clockwise.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InputIsLines" value="0"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="KeepFeatures" command="SetKeepFeatures" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Cuts each feature of the Input on its own and keeps its cell arrays, as a GIS clip does.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="FeatureArray" command="SetFeatureArray" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The name of a cell array. Cells that agree in it are dissolved into one feature. If it is
          empty, FeatureId or else PolygonId is used; without those, each polygon cell is a feature.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="KeepFeatures" value="1"/>
        </Hints>
      </StringVectorProperty>
      <PropertyGroup label="Boolean">
        <Property name="Operation"/>
        <Property name="FillRule"/>
        <Property name="InputIsLines"/>
      </PropertyGroup>
      <PropertyGroup label="Output">
        <Property name="OutputAs"/>
        <Property name="KeepFeatures"/>
        <Property name="FeatureArray"/>
        <Property name="PassPointArrays"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/PolygonBoolean.svg"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="KerfPolygonOffset" class="vtkPolygonOffset" label="Polygon Offset">
      <Documentation short_help="Grow or shrink regions in a plane, and widen lines.">
        Moves the outline of a region outward or inward by a distance, in any one plane, and turns
        open lines into bands. The result is always valid, and can be fed to Polygon Boolean.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
          <DataType value="vtkUnstructuredGrid"/>
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>
          Polygons and lines. Lines that close bound a region, and the others are widened.
        </Documentation>
      </InputProperty>
      <!-- A script's value counts as set only if it differs from this default, so none may equal it. -->
      <DoubleVectorProperty name="Distance" command="SetDistance" number_of_elements="1"
                            default_values="1e-300">
        <BoundsDomain name="bounds" mode="scaled_extent" scale_factor="0.02">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>
          How far the outline moves: outward if positive, and inward if negative. A line becomes
          twice this wide. It starts as a fiftieth of the input's size.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Join" command="SetJoin" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Round"/>
          <Entry value="1" text="Miter"/>
          <Entry value="2" text="Bevel"/>
        </EnumerationDomain>
        <Documentation>
          What fills the gap at a corner: an arc, the two edges drawn on until they meet, or a
          straight cut.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="MiterLimit" command="SetMiterLimit" number_of_elements="1"
                            default_values="5">
        <DoubleRangeDomain name="range" min="1"/>
        <Documentation>
          A miter is cut off at this many times the Distance from its corner.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Join" value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Ends" command="SetEnds" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="Round"/>
          <Entry value="2" text="Square"/>
          <Entry value="3" text="Flat"/>
        </EnumerationDomain>
        <Documentation>
          How open lines end. Auto is round for a round join, square for a miter, and flat for a
          bevel.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ArcSegments" command="SetArcSegments" number_of_elements="1"
                         default_values="16" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>The number of edges in a quarter of a circle.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="InputIsLines" command="SetInputIsLines" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Widens closed lines and the outlines of polygons too, in place of filling them.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="FillRule" command="SetFillRule" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="NonZero"/>
          <Entry value="2" text="EvenOdd"/>
          <Entry value="3" text="Positive"/>
          <Entry value="4" text="Negative"/>
        </EnumerationDomain>
        <Documentation>
          What is inside where the rings overlap. Auto unites polygon cells whatever
          their direction, and makes a hole of a loop of lines within another. The other rules go by
          how often all the rings wind counter-clockwise around a place.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputAs" command="SetOutputAs" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Filled"/>
          <Entry value="1" text="Contours"/>
        </EnumerationDomain>
        <Documentation>
          Triangles, which ParaView draws and measures rightly, or closed polylines: shells run
          counter-clockwise and holes clockwise.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="KeepFeatures" command="SetKeepFeatures" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Offsets each feature on its own and keeps its cell arrays. The results may overlap.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="FeatureArray" command="SetFeatureArray" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The name of a cell array. Cells that agree in it are dissolved into one feature. If it is
          empty, FeatureId or else PolygonId is used; without those, each polygon cell is a feature.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="KeepFeatures" value="1"/>
        </Hints>
      </StringVectorProperty>
      <PropertyGroup label="Offset">
        <Property name="Distance"/>
        <Property name="Join"/>
        <Property name="MiterLimit"/>
        <Property name="Ends"/>
        <Property name="ArcSegments"/>
        <Property name="InputIsLines"/>
        <Property name="FillRule"/>
      </PropertyGroup>
      <PropertyGroup label="Output">
        <Property name="OutputAs"/>
        <Property name="KeepFeatures"/>
        <Property name="FeatureArray"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/PolygonOffset.svg"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <SourceProxy name="KerfPolygonReader" class="vtkPolygonFileReader" label="Polygon Reader">
      <Documentation short_help="Read the polygons of a map or a drawing, with their holes.">
        Reads polygons from GeoJSON, Shapefile, GeoPackage, DXF and WKT files on this computer.
        The attributes of the features become cell arrays.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The file to read.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="OutputAs" command="SetOutputAs" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Filled"/>
          <Entry value="1" text="Contours"/>
        </EnumerationDomain>
        <Documentation>
          Triangles, which ParaView draws and measures rightly, or closed polylines: shells run
          counter-clockwise and holes clockwise.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="HoleLayers" command="SetHoleLayers" number_of_elements="1"
                            default_values="">
        <Documentation>
          The layers of a DXF drawing whose loops are holes in the region around them: their names
          between commas, * for all, or "none". Empty: those with names such as "holes" and "drill".
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="geojson geojson.gz shp SHP gpkg dxf DXF wkt wkt.gz"
                       file_description="Kerf polygons"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="writers">
    <WriterProxy name="KerfGeoJsonWriter" class="vtkGeoJsonPolygonWriter"
                 label="GeoJSON Polygon Writer" supports_parallel="1">
      <Documentation short_help="Write polygons with holes as GeoJSON.">
        Dissolves the cells of each feature, and writes it with its holes and its cell arrays.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
          <DataType value="vtkUnstructuredGrid"/>
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <Documentation>
          Polygons, closed polylines, or segments that chain into loops.
        </Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The file to write.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="FeatureArray" command="SetFeatureArray" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The name of a cell array. Cells that agree in it are dissolved into one feature. If it is
          empty, FeatureId or else PolygonId is used; without those, each polygon cell is a feature.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <WriterFactory extensions="geojson" file_description="GeoJSON polygons"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
